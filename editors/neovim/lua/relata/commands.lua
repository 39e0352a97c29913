-- The `:Relata` command.
local actions = require("relata.actions")
local client = require("relata.client")

local M = {}

local strategies = { "interleave", "ednf", "planned" }

---@param message string
local function complain(message)
  vim.notify("Relata: " .. message, vim.log.levels.ERROR)
end

---@param action fun(target: relata.Target, count: integer|nil, strategy: string|nil)
---@return fun(count: integer|nil, strategy: string|nil)
local function at_cursor(action)
  return function(...)
    local target = client.at_cursor()
    if not target then
      return complain("no server is attached to this buffer; see :checkhealth relata")
    end
    action(target, ...)
  end
end

local subcommands = {
  run = at_cursor(function(target, count, strategy)
    actions.run(target, { limit = count, strategy = strategy })
  end),
  more = at_cursor(actions.more),
  step = at_cursor(actions.step),
  why = at_cursor(actions.why),
  test = at_cursor(actions.test),
  clear = function()
    client.cancel()
    require("relata.view").clear(0)
  end,
  ["build-parser"] = function()
    local problem = require("relata.treesitter").build()
    if problem then
      return complain(problem)
    end
    vim.notify("Relata: the parser is built, and highlights the files that you open from now on")
  end,
}

---@param words string[]
function M.dispatch(words)
  local name, count, strategy = words[1], nil, nil
  if not subcommands[name] then
    return complain(("no command is named %q; see :help :Relata"):format(name))
  end
  for _, word in ipairs(vim.list_slice(words, 2)) do
    if word:match("^%d+$") and (name == "run" or name == "step") then
      count = tonumber(word)
    elseif vim.tbl_contains(strategies, word) and name == "run" then
      strategy = word
    else
      return complain(("%s does not take %q; see :help :Relata"):format(name, word))
    end
  end
  subcommands[name](count, strategy)
end

---@param lead string the word being typed
---@param line string
---@return string[]
function M.complete(lead, line)
  local name = line:match("%S+%s+(%S+)%s")
  local words = name == "run" and strategies or name and {} or vim.tbl_keys(subcommands)
  words = vim.tbl_filter(function(word)
    return vim.startswith(word, lead)
  end, words)
  table.sort(words)
  return words
end

return M
