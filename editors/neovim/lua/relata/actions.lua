-- What the commands and lenses do: each sends one request and lays out its result.
local client = require("relata.client")
local view = require("relata.view")

local M = {}

local page_size = 10
-- Virtual lines cannot be scrolled, so only this many answers are drawn.
local most_shown = 20
local answer_width = 72

local outcomes = {
  finished = "the search is finished",
  limit = "there may be more",
  diverges = "the search never ends",
  budget = "the search is not finished",
  unsupported = "not supported",
  error = "error",
}

local use_headings = {
  declared = "Declared",
  built = "Built",
  matched = "Matched",
  excluded = "Ruled out",
  expected = "Expected by tests",
}

local statuses = { passed = "RelataAnswer", failed = "RelataFailure", skipped = "RelataProblem" }

---@param lines relata.Line[]
---@param text string|nil adds nothing when absent or empty
---@param highlight? string
---@param location? table
local function add(lines, text, highlight, location)
  if text and text ~= "" then
    table.insert(lines, { text = text, highlight = highlight, location = location })
  end
end

---@param result { outcome: string, detail: string|nil }
---@return string text, string highlight
local function describe_outcome(result)
  local text = (outcomes[result.outcome] or result.outcome)
    .. (result.detail and ": " .. result.detail or "")
  local complete = result.outcome == "finished" or result.outcome == "limit"
  return text, complete and "RelataNote" or "RelataProblem"
end

---@param answer { values: { variable: string, text: string }[], constraints: string[] }
---@return string
local function describe_answer(answer)
  local values = {}
  for _, value in ipairs(answer.values) do
    local name = value.variable == "" and "" or value.variable .. " = "
    table.insert(values, name .. value.text:gsub("\n", "\n" .. (" "):rep(vim.fn.strwidth(name))))
  end
  local joined = table.concat(values, "   ")
  local fits = not joined:find("\n") and #joined <= answer_width
  return fits and joined or table.concat(values, "\n")
end

---@param result table
---@param first integer the number of the first answer to show
---@return relata.Line[]
local function answer_lines(result, first)
  local lines, count = {}, #result.answers
  local last = math.min(count, first + most_shown - 1)
  for index = first, last do
    local answer = result.laidOut[index]
    add(lines, describe_answer(answer), "RelataAnswer")
    if #answer.constraints > 0 then
      add(lines, "  where " .. table.concat(answer.constraints, "; "), "RelataNote")
    end
  end
  local total = count == 1 and "1 answer" or (count == 0 and "no" or count) .. " answers"
  if first > 1 or last < count then
    total = ("%d to %d of %s"):format(first, last, total)
  end
  local outcome, highlight = describe_outcome(result)
  add(lines, total .. "; " .. outcome, highlight)
  add(lines, result.output and vim.trim(vim.fn.strcharpart(result.output, 0, 500)), "RelataNote")
  add(lines, result.inexact, "RelataProblem")
  return lines
end

---@class relata.RunOptions
---@field limit? integer
---@field strategy? string
---@field query? string run in the file's scope, in place of the query at the cursor
---@field timeoutMs? integer

---The last query that ran, for `more` and `copy`. `rows` are those where the cursor means it.
---@type { buffer: integer, rows: integer[], shown: integer, options: relata.RunOptions, result: table }|nil
local last_run

---@param target relata.Target
---@param options relata.RunOptions
---@param paging boolean whether to show the last answers in place of the first
local function run(target, options, paging)
  local params = vim.tbl_extend("force", options, { atMost = most_shown, width = answer_width })
  client.request(target, "relata/run", params, function(result)
    local count = #result.answers
    local first = paging and math.max(1, count - most_shown + 1) or 1
    local row, range = target.params.position.line, result.range
    last_run = {
      buffer = target.buffer,
      rows = range and { range.start.line, range["end"].line } or { row, row },
      shown = math.min(count, first + most_shown - 1),
      options = options,
      result = result,
    }
    view.below(target.buffer, last_run.rows[2], answer_lines(result, first))
  end)
end

---@param target relata.Target
---@param options? relata.RunOptions
function M.run(target, options)
  run(target, options or {}, false)
end

---@param target relata.Target
function M.more(target)
  local row = target.params.position.line
  local same = last_run
    and last_run.buffer == target.buffer
    and last_run.rows[1] <= row
    and row <= last_run.rows[2]
  local options = same and vim.deepcopy(last_run.options) or {}
  options.limit = (same and last_run.shown or 0) + page_size
  if same and last_run.result.outcome == "budget" then
    -- The next answer is slow to come, so only it is sought, with twice the time.
    options.limit = #last_run.result.answers + 1
    options.timeoutMs = 2 * (options.timeoutMs or require("relata.options").get().settings.run.timeoutMs)
  end
  run(target, options, true)
end

---Puts the last query that ran, with its answers, in the unnamed register as a test.
function M.copy()
  local test = last_run and last_run.result.asTest
  if not test then
    return vim.notify("Relata: there are no answers to make a test of; use :Relata run first")
  end
  vim.fn.setreg('"', test, "l")
  vim.notify("Relata: the test is copied; put it with p")
end

---@param target relata.Target
---@param count? integer how many steps to take; 0 shows the normal form
function M.step(target, count)
  count = count or 0
  client.request(target, "relata/steps", { steps = count }, function(result)
    local lines, step = {}, result.steps[#result.steps]
    if step then
      count = #result.steps - 1
      add(lines, ("Step %d: %s"):format(count, step.action), "RelataHeading")
      add(lines, step.text)
      for _, answer in ipairs(step.answers) do
        add(lines, "answer: " .. answer, "RelataAnswer")
      end
      for _, dropped in ipairs(vim.list_slice(step.dropped, 1, page_size)) do
        add(lines, "dropped: " .. dropped.reason, "RelataProblem", dropped.location)
      end
      if #step.dropped > page_size then
        add(lines, ("and %d more dropped"):format(#step.dropped - page_size), "RelataNote")
      end
    end
    if result.outcome then
      add(lines, describe_outcome(result))
    end
    add(lines, "n: next step   p: previous step   <CR>: go to the code   q: close", "RelataNote")
    local function go(by)
      return function()
        if vim.api.nvim_buf_is_loaded(target.buffer) then
          M.step(target, math.max(0, count + by))
        end
      end
    end
    view.pane(target.client, lines, { syntax = "scheme", next = go(1), previous = go(-1) })
  end)
end

---@param location table
---@return string
local function place_of(location)
  local file = vim.fn.fnamemodify(vim.uri_to_fname(location.uri), ":t")
  return ("%s:%d"):format(file, location.range.start.line + 1)
end

---@param target relata.Target
function M.why(target)
  client.request(target, "relata/why", {}, function(result)
    local lines = {}
    add(lines, result.summary, "RelataHeading")
    for _, note in ipairs(result.notes) do
      local place = note.location and place_of(note.location) .. ": " or ""
      add(lines, place .. note.message, nil, note.location)
    end
    add(lines, "<CR>: go to the code   q: close", "RelataNote")
    view.pane(target.client, lines, {})
  end)
end

---@param target relata.Target
function M.uses(target)
  local params = { context = { includeDeclaration = true } }
  client.request(target, "textDocument/references", params, function(references)
    if not (references and references[1] and references[1].use) then
      return vim.notify("Relata: there is no tag under the cursor", vim.log.levels.WARN)
    end
    local lines = {}
    for index, reference in ipairs(references) do
      if index == 1 or reference.use ~= references[index - 1].use then
        add(lines, use_headings[reference.use], "RelataHeading")
      end
      local item = vim.lsp.util.locations_to_items({ reference }, target.client.offset_encoding)[1]
      add(lines, ("  %s: %s"):format(place_of(reference), vim.trim(item.text)), nil, reference)
    end
    add(lines, "<CR>: go to the code   q: close", "RelataNote")
    view.pane(target.client, lines, {})
  end)
end

---@param target relata.Target
function M.test(target)
  client.request(target, "relata/runTests", {}, function(results)
    local lines, row = {}, target.params.position.line
    for _, result in ipairs(results) do
      add(lines, result.status .. ": " .. result.title, statuses[result.status])
      add(lines, result.expected and "expected: " .. result.expected, "RelataNote")
      add(lines, result.actual and "actual:   " .. result.actual, "RelataNote")
      add(lines, result.detail, "RelataNote")
      if result.location and vim.uri_to_bufnr(result.location.uri) == target.buffer then
        row = result.location.range["end"].line
      end
    end
    view.below(target.buffer, row, lines)
  end)
end

return M
