local M = {}

---@return boolean
function M.is_built()
  return #vim.api.nvim_get_runtime_file("parser/relata.*", false) > 0
end

---Compiles the committed parser into Neovim's data folder.
---@return string|nil problem
function M.build()
  -- The plugin's queries are a link into the grammar's folder.
  local queries = vim.api.nvim_get_runtime_file("queries/relata/highlights.scm", false)[1]
  local sources = vim.fn.fnamemodify(vim.fn.resolve(queries or ""), ":h:h") .. "/src"
  if vim.fn.filereadable(sources .. "/parser.c") == 0 then
    return "the grammar is missing; load the plugin from a whole checkout of Relata"
  end
  local compiler = vim.env.CC or "cc"
  if vim.fn.executable(compiler) == 0 then
    return ("the C compiler %q is missing; install one, or set $CC"):format(compiler)
  end
  local folder = vim.fn.stdpath("data") .. "/site/parser"
  vim.fn.mkdir(folder, "p")
  -- A running Neovim may have the old library loaded, so that is replaced and never overwritten.
  local library = folder .. "/relata.so"
  local fresh = folder .. "/new-relata.tmp"
  local files = { sources .. "/parser.c", sources .. "/scanner.c" }
  local command = { compiler, "-O2", "-shared", "-fPIC", "-o", fresh }
  local output = vim.fn.system(vim.list_extend(command, files))
  if vim.v.shell_error ~= 0 then
    return "the parser did not compile:\n" .. output
  end
  local _, problem = os.rename(fresh, library)
  -- Neovim caches which runtime folders exist, until this option is set.
  vim.o.runtimepath = vim.o.runtimepath
  return problem
end

---Highlights a buffer, if the parser is built and no other one is at work there.
---@param buffer integer
function M.highlight(buffer)
  local highlighter = require("vim.treesitter.highlighter")
  if not M.is_built() or highlighter.active[buffer] then
    return
  end
  if vim.treesitter.start then
    if vim.treesitter.language.register then
      vim.treesitter.language.register("relata", vim.bo[buffer].filetype)
    end
    vim.treesitter.start(buffer, "relata")
  else
    highlighter.new(vim.treesitter.get_parser(buffer, "relata"))
  end
end

return M
