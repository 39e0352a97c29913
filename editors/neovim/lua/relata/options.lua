local M = {}

---@class relata.Options
---@field cmd string[] the command that starts the server
---@field autostart boolean
---@field treesitter boolean highlight with the parser, once it is built
---@field inlay_hints boolean
---@field settings table the server's settings

---@type relata.Options
local defaults = {
  cmd = { "relata", "lsp" },
  autostart = true,
  treesitter = true,
  inlay_hints = true,
  settings = {
    -- Neovim draws lenses at the end of the line, where the inlay hint of a query already is.
    codeLens = { queries = false },
    run = { timeoutMs = 10000 },
  },
}

---The defaults under the user's `vim.g.relata`.
---@return relata.Options
function M.get()
  return vim.tbl_deep_extend("force", defaults, vim.g.relata or {})
end

return M
