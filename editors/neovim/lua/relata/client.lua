-- Starts the server and talks to it. All that differs between Neovim 0.7 and 0.11 in the LSP
-- client is in this file.
local M = {}

local root_markers = { "relata.toml", ".git" }

---@class relata.Target a place in a buffer, with the server that reads it
---@field buffer integer
---@field client table
---@field params { textDocument: { uri: string }, position: { line: integer, character: integer } }

---@param client table
---@param method string
local function call(client, method, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[method](client, ...)
  end
  return client[method](...)
end

---@param buffer integer
local function refresh_lenses(buffer)
  vim.api.nvim_buf_call(buffer, function()
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end)
end

---Makes Neovim's Lisp indenting agree with the formatter on which forms have a body.
---@param client table
---@param buffer integer
local function refresh_lispwords(client, buffer)
  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) } }
  call(client, "request", "relata/status", params, function(_, status)
    if not (status and vim.api.nvim_buf_is_loaded(buffer)) then
      return
    end
    vim.api.nvim_buf_call(buffer, function()
      -- Other Scheme keeps its own style, and only learns the words that it lacks.
      local words = status.usesMiniKanren and {} or vim.split(vim.o.lispwords, ",")
      for _, form in ipairs(status.bodyForms) do
        if not vim.tbl_contains(words, form) then
          table.insert(words, form)
        end
      end
      vim.bo.lispwords = table.concat(words, ",")
    end)
  end, buffer)
end

---@param client table
---@param buffer integer
local function on_attach(client, buffer)
  if vim.fn.has("nvim-0.10") == 0 then
    -- Later versions do this themselves.
    vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
    vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
    if vim.fn.maparg("K", "n") == "" then
      vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = buffer })
    end
  elseif require("relata.options").get().inlay_hints then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  local function refresh()
    if vim.api.nvim_buf_is_loaded(buffer) and M.attached(buffer) then
      refresh_lenses(buffer)
      refresh_lispwords(client, buffer)
    end
  end
  vim.api.nvim_create_autocmd({ "BufEnter", "BufWritePost", "InsertLeave" }, {
    group = vim.api.nvim_create_augroup("relata_lenses_" .. buffer, {}),
    buffer = buffer,
    callback = refresh,
  })
  vim.schedule(refresh)
end

---@param action string a function of `relata.actions`
local function lens_command(action)
  return function(command, context)
    local client = vim.lsp.get_client_by_id(context.client_id)
    local target = { buffer = context.bufnr, client = client, params = command.arguments[1] }
    require("relata.actions")[action](target)
  end
end

---@return table
function M.config()
  local options = require("relata.options").get()
  return {
    cmd = options.cmd,
    filetypes = { "scheme", "racket" },
    root_markers = root_markers,
    init_options = vim.tbl_extend("force", options.settings, { clientCommands = true }),
    settings = { relata = options.settings },
    on_attach = on_attach,
    commands = {
      ["relata.run"] = lens_command("run"),
      ["relata.runMore"] = lens_command("more"),
      ["relata.step"] = lens_command("step"),
      ["relata.why"] = lens_command("why"),
      ["relata.runTest"] = lens_command("test"),
    },
  }
end

---@param path string
---@return string|nil
local function find_root(path)
  for _, marker in ipairs(root_markers) do
    local folder, below = vim.fn.fnamemodify(path, ":h"), path
    while folder ~= below do
      if vim.loop.fs_stat(folder .. "/" .. marker) then
        return folder
      end
      folder, below = vim.fn.fnamemodify(folder, ":h"), folder
    end
  end
end

---@type table<string, integer> by root folder
local client_ids = {}

---Attaches a buffer to its project's server, on versions without `vim.lsp.enable`.
---@param buffer integer
function M.start(buffer)
  local path = vim.api.nvim_buf_get_name(buffer)
  local config = M.config()
  if path == "" or vim.bo[buffer].buftype ~= "" or vim.fn.executable(config.cmd[1]) == 0 then
    return
  end
  config.name = "relata"
  config.root_dir = find_root(path)
  local root = config.root_dir or ""
  if not (client_ids[root] and vim.lsp.get_client_by_id(client_ids[root])) then
    client_ids[root] = vim.lsp.start_client(config)
  end
  if client_ids[root] then
    vim.lsp.buf_attach_client(buffer, client_ids[root])
  end
end

---@param buffer integer
---@return table|nil
function M.attached(buffer)
  local clients = vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = buffer })
    or vim.lsp.buf_get_clients(buffer)
  for _, client in pairs(clients) do
    if client.name == "relata" then
      return client
    end
  end
end

---@return relata.Target|nil
function M.at_cursor()
  local buffer = vim.api.nvim_get_current_buf()
  local client = M.attached(buffer)
  if not client then
    return nil
  end
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  return { buffer = buffer, client = client, params = params }
end

---@type { client: table, id: integer }|nil
local pending

---Cancels the request under way, if any.
function M.cancel()
  if pending then
    call(pending.client, "cancel_request", pending.id)
    pending = nil
  end
end

---Sends a request in place of any that is under way. A reply about text that has since changed is
---dropped, and an error is shown.
---@param target relata.Target
---@param method string
---@param extra table further parameters
---@param on_result fun(result: table)
function M.request(target, method, extra, on_result)
  M.cancel()
  local request = { client = target.client }
  local version = vim.api.nvim_buf_get_changedtick(target.buffer)
  local function on_reply(problem, result)
    if pending ~= request then
      return
    end
    pending = nil
    if problem then
      vim.notify("Relata: " .. vim.fn.strtrans(problem.message), vim.log.levels.WARN)
    elseif
      vim.api.nvim_buf_is_loaded(target.buffer)
      and vim.api.nvim_buf_get_changedtick(target.buffer) == version
    then
      on_result(result)
    end
  end
  local params = vim.tbl_extend("force", target.params, extra)
  local sent, id = call(target.client, "request", method, params, on_reply, target.buffer)
  request.id = id
  pending = sent and request or nil
end

---@param client table
---@param location table
function M.jump(client, location)
  if vim.lsp.util.show_document then
    vim.lsp.util.show_document(location, client.offset_encoding, { focus = true })
  else
    vim.lsp.util.jump_to_location(location, client.offset_encoding)
  end
end

return M
