-- Shows results. Text from the user's program passes through `plain`, so it stays text.
local M = {}

M.namespace = vim.api.nvim_create_namespace("relata")

local highlights = {
  RelataAnswer = "String",
  RelataNote = "Comment",
  RelataProblem = "DiagnosticWarn",
  RelataFailure = "DiagnosticError",
  RelataHeading = "Title",
}
for name, link in pairs(highlights) do
  vim.cmd(("highlight default link %s %s"):format(name, link))
end

---@class relata.Line
---@field text string may hold line ends
---@field highlight? string
---@field location? table where <CR> goes

local longest_line = 1000

---One entry for each line of text, with control characters spelled out.
---@param lines relata.Line[]
---@return relata.Line[]
local function plain(lines)
  local result = {}
  for _, line in ipairs(lines) do
    for _, part in ipairs(vim.split(line.text:gsub("%z", "^@"), "\r?\n")) do
      local shown = vim.fn.strcharpart(part, 0, longest_line)
      local text = vim.fn.strtrans(shown) .. (#shown < #part and "..." or "")
      table.insert(result, { text = text, highlight = line.highlight, location = line.location })
    end
  end
  return result
end

---@param buffer integer
function M.clear(buffer)
  vim.api.nvim_buf_clear_namespace(buffer, M.namespace, 0, -1)
end

---Shows lines as virtual text below `row`, until the buffer changes.
---@param buffer integer
---@param row integer
---@param lines relata.Line[]
function M.below(buffer, row, lines)
  local chunks = {}
  for _, line in ipairs(plain(lines)) do
    table.insert(chunks, { { "  │ ", "RelataNote" }, { line.text, line.highlight } })
  end
  vim.api.nvim_buf_clear_namespace(buffer, M.namespace, row, row + 1)
  vim.api.nvim_buf_set_extmark(buffer, M.namespace, row, 0, { virt_lines = chunks })
  vim.api.nvim_create_autocmd({ "TextChanged", "TextChangedI" }, {
    group = vim.api.nvim_create_augroup("relata_answers_" .. buffer, {}),
    buffer = buffer,
    once = true,
    callback = function()
      M.clear(buffer)
    end,
  })
end

---@type integer|nil
local pane_buffer

---@return integer buffer, integer window
local function open_pane()
  if not (pane_buffer and vim.api.nvim_buf_is_valid(pane_buffer)) then
    pane_buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(pane_buffer, "relata://output")
    vim.bo[pane_buffer].bufhidden = "wipe"
  end
  local window = vim.fn.bufwinid(pane_buffer)
  if window == -1 then
    vim.cmd("botright sbuffer " .. pane_buffer)
    window = vim.api.nvim_get_current_win()
    vim.cmd("setlocal nonumber norelativenumber nospell linebreak signcolumn=no")
  end
  return pane_buffer, window
end

---Shows lines in a window at the bottom, and moves there.
---@param client table
---@param lines relata.Line[]
---@param options { syntax: string|nil, next: function|nil, previous: function|nil }
function M.pane(client, lines, options)
  lines = plain(lines)
  local buffer, window = open_pane()
  local texts = vim.tbl_map(function(line)
    return line.text
  end, lines)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, texts)
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].syntax = options.syntax or ""
  M.clear(buffer)
  for row, line in ipairs(lines) do
    local mark = { end_col = #line.text, hl_group = line.highlight }
    vim.api.nvim_buf_set_extmark(buffer, M.namespace, row - 1, 0, mark)
  end
  vim.api.nvim_set_current_win(window)
  vim.api.nvim_win_set_height(window, math.min(#lines + 2, math.floor(vim.o.lines / 2)))
  vim.api.nvim_win_set_cursor(window, { 1, 0 })

  local function map(key, action)
    vim.keymap.set("n", key, action or "<Nop>", { buffer = buffer, nowait = true })
  end
  map("n", options.next)
  map("p", options.previous)
  map("q", "<Cmd>close<CR>")
  map("<CR>", function()
    local location = lines[vim.fn.line(".")].location
    if location then
      vim.cmd("wincmd p")
      require("relata.client").jump(client, location)
    end
  end)
end

return M
