-- Drives real Neovim with the plugin and the built server, as a user would. It is Neovim's init
-- file, and runs from the project's root. The steps share the current buffer, and run in order.
local root = vim.fn.getcwd()
vim.g.relata = { cmd = { assert(vim.env.RELATA, "RELATA must name the server"), "lsp" } }
vim.opt.runtimepath:prepend(root .. "/editors/neovim")

local project = vim.fn.tempname() .. " café"
local buffer

local function text_of(target)
  return table.concat(vim.api.nvim_buf_get_lines(target, 0, -1, false), "\n")
end

local function expect(read, wanted)
  local found = vim.wait(60000, function()
    return read():find(wanted, 1, true) ~= nil
  end, 20)
  assert(found, ("expected %q in:\n%s"):format(wanted, read()))
end

local function buffer_text()
  return text_of(buffer)
end

local function diagnostics()
  local lines = {}
  for _, diagnostic in ipairs(vim.diagnostic.get(buffer)) do
    table.insert(lines, ("%d: %s"):format(diagnostic.lnum + 1, diagnostic.message))
  end
  return table.concat(lines, "\n")
end

local function other_windows()
  local texts = {}
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    local shown = vim.api.nvim_win_get_buf(window)
    table.insert(texts, shown ~= buffer and text_of(shown) or "")
  end
  return table.concat(texts, "\n")
end

local function virtual_text()
  local namespace = require("relata.view").namespace
  local lines = {}
  local marks = vim.api.nvim_buf_get_extmarks(buffer, namespace, 0, -1, { details = true })
  for _, mark in ipairs(marks) do
    for _, chunks in ipairs(mark[4].virt_lines) do
      table.insert(lines, chunks[2][1])
    end
  end
  return table.concat(lines, "\n")
end

local function go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. text, "c") > 0, "no " .. text)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "mx", false)
end

local function apply_action(title)
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find(title, 1, true) then
        return choose(item)
      end
    end
  end
  vim.lsp.buf.code_action()
end

local steps = {}
local function step(name, body)
  table.insert(steps, { name = name, body = body })
end

step("builds the parser", function()
  vim.cmd("Relata build-parser")
  assert(require("relata.treesitter").is_built())
end)

step("shows a diagnostic", function()
  vim.fn.mkdir(project .. "/.git", "p")
  vim.fn.writefile(vim.fn.readfile(root .. "/tests/editors/sample.scm"), project .. "/sample.scm")
  vim.cmd("edit " .. vim.fn.fnameescape(project .. "/sample.scm"))
  buffer = vim.api.nvim_get_current_buf()
  expect(diagnostics, "16: `jonio`")
end)

step("highlights, and every query captures", function()
  assert(require("vim.treesitter.highlighter").active[buffer])
  local tree = vim.treesitter.get_parser(buffer, "relata"):parse()[1]
  local node_text = vim.treesitter.get_node_text or vim.treesitter.query.get_node_text
  local wanted = {
    highlights = { "keyword conde", "function joino", "variable.parameter rest", "constant tea" },
    locals = { "local.definition joino", "local.definition.parameter item" },
    folds = { "fold (tea cup)" },
    indents = { "indent.begin (tea cup)" },
  }
  for name, captures in pairs(wanted) do
    local query = (vim.treesitter.query.get or vim.treesitter.query.get_query)("relata", name)
    local found = {}
    for id, node in query:iter_captures(tree:root(), buffer, 0, -1) do
      found[query.captures[id] .. " " .. node_text(node, buffer)] = true
    end
    for _, capture in ipairs(captures) do
      assert(found[capture], name .. " lacks " .. capture)
    end
  end
end)

step("applies a quick fix", function()
  go_to("jonio")
  apply_action("`joino`")
  expect(buffer_text, "(joino front '(cup)")
  assert(vim.wait(60000, function()
    return not diagnostics():find("jonio")
  end))
end)

step("shows answers on hover", function()
  go_to("run* (front back)")
  press("K")
  expect(other_windows, "front = (tea)   back = (cup)")
end)

step("runs a query, and pages", function()
  go_to("run 2")
  vim.cmd("Relata run")
  expect(virtual_text, "whole = (end)\nwhole = (_.0 end)\n2 answers; there may be more")
  vim.cmd("Relata more")
  expect(virtual_text, "12 answers")
  vim.cmd("Relata run 1 ednf")
  expect(virtual_text, "(end)\n1 answer;")
  vim.cmd("Relata clear")
  assert(virtual_text() == "")
end)

step("runs a typed query, pages, and copies it as a test", function()
  go_to("Joins two")
  vim.cmd("Relata run (symbolo x) (joino `(,x) '(b) y)")
  expect(virtual_text, "x = _.0   y = (_.0 b)\n  where _.0 is a symbol\n1 answer; the search is finished")
  vim.cmd("Relata run 1 (run* (x) (fresh (y z) (joino x y z)))")
  expect(virtual_text, "x = ()\n1 answer; there may be more")
  vim.cmd("Relata copy")
  assert(vim.fn.getreg('"'):find("(run 1 (x) (fresh (y z) (joino x y z)))\n  '(()))", 1, true))
  vim.cmd("Relata more")
  expect(virtual_text, "11 answers")
  vim.cmd("Relata clear")
end)

step("indents as the formatter does", function()
  local formatted = buffer_text()
  vim.cmd("silent %left")
  assert(buffer_text() ~= formatted)
  vim.cmd("silent normal! gg=G")
  assert(buffer_text() == formatted, buffer_text())
end)

step("steps a query", function()
  go_to("run* (front back)")
  vim.cmd("Relata step")
  expect(other_windows, "Step 0")
  press("n")
  expect(other_windows, "Step 1")
  expect(other_windows, "conde")
  press("q")
end)

step("explains an empty query", function()
  go_to("run* (drink)")
  vim.cmd("Relata why")
  expect(other_windows, "milk")
  go_to("sample.scm:")
  local line = tonumber(vim.fn.getline("."):match(":(%d+):"))
  press("<CR>")
  assert(vim.api.nvim_get_current_buf() == buffer and vim.fn.line(".") == line)
end)

step("runs a test", function()
  go_to('test "joins"')
  vim.cmd("Relata test")
  expect(virtual_text, "passed: joins")
end)

step("renames", function()
  go_to("joino front back whole")
  vim.lsp.buf.rename("glueo")
  expect(buffer_text, "(glueo '(a) '(b) whole)")
  assert(not buffer_text():find("joino"))
end)

step("keeps control characters as text", function()
  vim.fn.append("$", '(run 1 (q) (begin (display "\\x1b;[2J") succeed))')
  go_to("display")
  vim.cmd("Relata run")
  expect(virtual_text, "^[[2J")
end)

local interpreter = table.concat(vim.fn.readfile(root .. "/docs/types/interpreter.scm"), "\n")

step("fixes a mistyped tag", function()
  local mistyped = interpreter:gsub("closure ,x ,body ,saved", "closur ,x ,body ,saved")
  vim.fn.writefile(vim.split(mistyped, "\n"), project .. "/interpreter.scm")
  vim.cmd("hide edit " .. vim.fn.fnameescape(project .. "/interpreter.scm"))
  buffer = vim.api.nvim_get_current_buf()
  expect(diagnostics, "`closur`")
  go_to("closur ,x")
  apply_action("`closure`")
  expect(buffer_text, interpreter)
end)

step("shows types on hover", function()
  go_to("evalo expr")
  press("K")
  expect(other_windows, "(evalo expr env value) : (expr env value)")
  expect(other_windows, "(closure ,symbol ,expr ,env)")
end)

step("lists where a tag is built and matched", function()
  go_to("closure")
  vim.cmd("Relata uses")
  expect(other_windows, "Built\n  interpreter.scm:16: (== value")
  expect(other_windows, "Matched\n  interpreter.scm:19: (evalo rator")
end)

step("renames a tag, and leaves that of another type", function()
  go_to("num ,n))))")
  vim.lsp.buf.rename("int")
  local renamed = interpreter:gsub("value `%(num", "value `(int"):gsub("'%(%(num", "'((int")
  expect(buffer_text, renamed)
end)

step("reports its health, and has help", function()
  vim.cmd("checkhealth relata")
  expect(other_windows, "the tree-sitter parser is built")
  assert(not other_windows():find("ERROR"), other_windows())
  vim.fn.mkdir(project .. "/doc")
  local help = vim.fn.readfile(root .. "/editors/neovim/doc/relata.txt")
  vim.fn.writefile(help, project .. "/doc/relata.txt")
  vim.cmd("helptags " .. vim.fn.fnameescape(project .. "/doc"))
  assert(table.concat(vim.fn.readfile(project .. "/doc/tags")):find(":Relata-why", 1, true))
end)

local function run_steps()
  local failed = 0
  for _, each in ipairs(steps) do
    vim.v.errmsg = ""
    local passed, problem = pcall(each.body)
    if passed and vim.v.errmsg ~= "" then
      passed, problem = false, vim.v.errmsg
    end
    failed = failed + (passed and 0 or 1)
    io.stdout:write(each.name, passed and ": ok" or ": FAILED\n" .. problem, "\n")
    if buffer then
      vim.fn.win_gotoid(vim.fn.win_findbuf(buffer)[1])
      vim.cmd("silent only")
    end
  end
  io.stdout:write(("%d passed, %d failed\n"):format(#steps - failed, failed))
  vim.fn.delete(project, "rf")
  vim.cmd(failed == 0 and "qall!" or "cquit")
end

vim.api.nvim_create_autocmd("VimEnter", { nested = true, callback = run_steps })
