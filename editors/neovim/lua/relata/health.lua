local M = {}

function M.check()
  local health = vim.health or require("health")
  ---@param kind "start"|"ok"|"info"|"error"
  local function report(kind, ...)
    (health[kind] or health["report_" .. kind])(...)
  end

  report("start", "Relata")
  local config = vim.lsp.config and vim.lsp.config.relata or require("relata.client").config()
  local program = config.cmd[1]
  if vim.fn.executable(program) == 0 then
    report("error", ("`%s` was not found"):format(program), {
      "Put relata on your PATH, or set `cmd` in vim.g.relata; see :help relata-options",
    })
  else
    local version = vim.trim(vim.fn.system({ program, "--version" }))
    local kind = vim.v.shell_error == 0 and "ok" or "error"
    report(kind, ("%s: %s"):format(vim.fn.exepath(program), version))
  end

  if require("relata.treesitter").is_built() then
    report("ok", "the tree-sitter parser is built")
  else
    report("info", "the tree-sitter parser is optional; :Relata build-parser builds it")
  end
end

return M
