---The :Metaphor command.
local execute = require("metaphor.execute")
local files = require("metaphor.files")
local server = require("metaphor.server")
local stepper = require("metaphor.stepper")
local targets = require("metaphor.targets")
local view = require("metaphor.view")

local M = {}

---The translations of each calculus that have a simulation theorem.
local simulations = { lch = { "actors", "actors-wait" }, lact = { "channels", "plain-receive" } }

---A command given in a view is meant for the view's source.
---@param buffer integer
---@return integer
local function source_of(buffer)
  local shown = view.find(buffer)
  return shown and shown.source or buffer
end

---@param client vim.lsp.Client
---@param source integer
---@param command string
---@param argument string?
---@param entry string?
local function ask_server(client, source, command, argument, entry)
  local params = { command = command, arguments = { vim.uri_from_bufnr(source), argument, entry } }
  client:request("workspace/executeCommand", params, function(problem)
    if problem then
      server.notify(problem.message)
    end
  end, source)
end

---Jumps to the only place that a request gives, or lists several.
---@param client vim.lsp.Client
---@param method string
---@param when_none string
local function go_to(client, method, when_none)
  local encoding = client.offset_encoding
  client:request(method, vim.lsp.util.make_position_params(0, encoding), function(problem, locations)
    if problem or not locations or #locations == 0 then
      server.notify(problem and problem.message or when_none, vim.log.levels.WARN)
    elseif #locations == 1 then
      vim.lsp.util.show_document(locations[1], encoding, { focus = true })
    else
      vim.fn.setqflist({}, " ", { title = method, items = vim.lsp.util.locations_to_items(locations, encoding) })
      vim.cmd("botright copen")
    end
  end, 0)
end

---@type table<string, fun(client: vim.lsp.Client, source: integer, argument: string?, entry: string?)>
local on_source = {
  translate = view.show,
  move = files.move,
  switch = function(client, source, which)
    targets.pick(targets.list(client, source), which == "more", function(name)
      view.show(client, source, name)
    end)
  end,
  tidy = function(client, source)
    local shown = view.find(source)
    local target = shown and targets.of(shown.translation) or targets.list(client, source)[1]
    if not (target and target.otherForm) then
      return server.notify("this translation has only one form", vim.log.levels.WARN)
    end
    view.show(client, source, target.otherForm)
  end,
  save = function(client, source, target)
    local shown = view.find(source)
    ask_server(client, source, "metaphor.saveTranslation", target or (shown and shown.translation.target))
  end,
  diagram = function(client, source, schedule, entry)
    ask_server(client, source, "metaphor.diagram", schedule, entry)
  end,
  test = function(client, source, name)
    execute.start(client, source, "test", nil, name)
  end,
  step = function(_, source, schedule, entry)
    stepper.open(source, { schedule = schedule, entry = entry })
  end,
  simulate = function(_, source, target)
    stepper.open(source, { to = target or simulations[vim.bo[source].filetype][1] })
  end,
  derive = function(client, source)
    if source ~= vim.api.nvim_get_current_buf() then
      return server.notify("put the cursor on an expression of the source first")
    end
    local cursor = vim.lsp.util.make_range_params(0, client.offset_encoding).range
    ask_server(client, source, "metaphor.derive", vim.json.encode(cursor))
  end,
  handlers = function(client)
    go_to(client, "metaphor/handlers", "no arm handles a message sent here")
  end,
  senders = function(client)
    go_to(client, "metaphor/senders", "nothing sends a message to an arm here")
  end,
}
for _, mode in ipairs({ "run", "explore", "verify" }) do
  on_source[mode] = function(client, source, schedule, entry)
    execute.start(client, source, mode, schedule, entry)
  end
end

---@type table<string, fun()>
local anywhere = {
  cancel = function()
    if not execute.cancel() then
      server.notify("nothing is running", vim.log.levels.INFO)
    end
  end,
  ["build-parser"] = function()
    local path, problem = require("metaphor.parser").build()
    server.notify(problem or ("built %s. Restart Neovim to use it"):format(path), path and vim.log.levels.INFO)
  end,
}

---@return string[]
local function subcommands()
  local names = vim.list_extend(vim.tbl_keys(on_source), vim.tbl_keys(anywhere))
  table.sort(names)
  return names
end

---@param words string[] a subcommand and its argument
---@param buffer integer? the current one by default
---@param entry string? the test that a schedule is for
function M.run(words, buffer, entry)
  local name = words[1] or "translate"
  if #words > 2 or not (anywhere[name] or on_source[name]) then
    return server.notify("write one of these, and at most one argument: " .. table.concat(subcommands(), ", "))
  elseif anywhere[name] then
    return anywhere[name]()
  end
  local source = source_of(buffer or vim.api.nvim_get_current_buf())
  if not vim.list_contains(vim.lsp.config.metaphor.filetypes, vim.bo[source].filetype) then
    return server.notify("open a .lch or .lact file first")
  end
  local client, reason = server.client(source)
  if not client then
    return server.notify(reason)
  end
  on_source[name](client, source, words[2], entry)
end

---The names of the translations that apply to the current buffer.
---@return string[]
local function target_names()
  local source = source_of(vim.api.nvim_get_current_buf())
  local client = vim.lsp.get_clients({ name = "metaphor", bufnr = source })[1]
  return vim.tbl_map(function(target)
    return target.name
  end, client and targets.list(client, source) or {})
end

---@param lead string the word being typed
---@param line string the command line up to the cursor
---@return string[]
function M.complete(lead, line)
  local subcommand = line:match("Me%a*%s+(%S+)%s")
  if subcommand == "move" then
    return vim.fn.getcompletion(lead, "file")
  end
  local candidates = {}
  if not subcommand then
    candidates = subcommands()
  elseif subcommand == "translate" or subcommand == "save" then
    candidates = target_names()
  elseif subcommand == "simulate" then
    candidates = simulations[vim.bo[source_of(vim.api.nvim_get_current_buf())].filetype] or {}
  elseif subcommand == "switch" then
    candidates = { "more" }
  end
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, lead)
  end, candidates)
end

return M
