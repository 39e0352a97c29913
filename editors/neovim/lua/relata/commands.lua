-- The `:Relata` command.
local actions = require("relata.actions")
local client = require("relata.client")

local M = {}

local strategies = { "interleave", "ednf", "planned" }

---@param message string
local function complain(message)
  vim.notify("Relata: " .. message, vim.log.levels.ERROR)
end

---@param action fun(target: relata.Target, options: relata.RunOptions)
---@return fun(options: relata.RunOptions)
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
  run = at_cursor(actions.run),
  more = at_cursor(actions.more),
  step = at_cursor(function(target, options)
    actions.step(target, options.limit)
  end),
  why = at_cursor(actions.why),
  test = at_cursor(actions.test),
  uses = at_cursor(actions.uses),
  copy = actions.copy,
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

---@param arguments string words, and then perhaps a query, which starts at the first bracket
function M.dispatch(arguments)
  local before, query = arguments:match("^([^(%[]*)(.*)$")
  local words = vim.split(vim.trim(before), "%s+")
  local name, options = words[1], { query = query ~= "" and query or nil }
  if not subcommands[name] then
    return complain(("no command is named %q; see :help :Relata"):format(name))
  end
  if options.query and name ~= "run" then
    return complain(("%s takes no query; see :help :Relata"):format(name))
  end
  for _, word in ipairs(vim.list_slice(words, 2)) do
    if word:match("^%d+$") and (name == "run" or name == "step") then
      options.limit = tonumber(word)
    elseif vim.tbl_contains(strategies, word) and name == "run" then
      options.strategy = word
    else
      return complain(("%s does not take %q; see :help :Relata"):format(name, word))
    end
  end
  subcommands[name](options)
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
