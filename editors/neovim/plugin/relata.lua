if vim.g.loaded_relata then
  return
end
vim.g.loaded_relata = true

vim.api.nvim_create_user_command("Relata", function(command)
  require("relata.commands").dispatch(command.args)
end, {
  nargs = "+",
  desc = "Run, step or explain the miniKanren query under the cursor",
  complete = function(lead, line)
    return require("relata.commands").complete(lead, line)
  end,
})

vim.api.nvim_create_autocmd("FileType", {
  group = vim.api.nvim_create_augroup("relata", {}),
  pattern = { "scheme", "racket" },
  callback = function(event)
    local options = require("relata.options").get()
    if options.treesitter then
      require("relata.treesitter").highlight(event.buf)
    end
    if options.autostart and not vim.lsp.enable then
      require("relata.client").start(event.buf)
    end
  end,
})

if vim.lsp.enable and require("relata.options").get().autostart then
  vim.lsp.enable("relata")
end
