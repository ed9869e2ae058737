-- Another Neovim, driven by its keys from this one.
local Editor = {}
Editor.__index = Editor

Editor.root = vim.fs.normalize(vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2)) .. "/../../../..")

function Editor.case(name)
  return table.concat(vim.fn.readfile(Editor.root .. "/internal/testing/cases/testdata/run/" .. name), "\n")
end

-- The settings that docs/editors.md gives for a Neovim without the plugin.
local docs = table.concat(vim.fn.readfile(Editor.root .. "/docs/editors.md"), "\n")
local plain = assert(docs:match("```lua\n(%-%- Without the plugin.-)```"))

Editor.started = {}

-- Options: `plugin = false` takes the plain settings instead, `init` ends the user's init.lua, `program` is the Neovim to run.
function Editor.start(options)
  options = options or {}
  local self = setmetatable({ home = options.home or vim.fn.tempname(), plugin = options.plugin ~= false }, Editor)
  vim.fn.mkdir(self.home, "p")
  local init = {
    "_G.messages = {}",
    "vim.notify = function(message) table.insert(_G.messages, message) end",
    -- Neovim itself keeps quiet about some deprecations for a release.
    "vim.deprecate = function(name) vim.notify(debug.traceback(name .. ' is deprecated')) end",
    "vim.o.columns, vim.o.lines, vim.o.swapfile, vim.o.more = 160, 40, false, false",
    self.plugin and ("vim.opt.runtimepath:append(%q)"):format(Editor.root .. "/editors/neovim") or plain,
    options.init,
  }
  self:write("init.lua", table.concat(init, "\n"))
  local env = { HOME = self.home, VIMRUNTIME = "", VIM = "" }
  for _, kind in ipairs({ "CONFIG", "DATA", "STATE", "CACHE" }) do
    env["XDG_" .. kind .. "_HOME"] = self.home .. "/" .. kind:lower()
  end
  local command = { options.program or vim.v.progpath, "--embed", "--headless", "-i", "NONE", "-u", "init.lua" }
  self.job = vim.fn.jobstart(command, { rpc = true, cwd = self.home, env = env })
  table.insert(Editor.started, self)
  return self
end

function Editor:stop()
  pcall(vim.rpcnotify, self.job, "nvim_input", "<C-\\><C-n>:qall!<CR>")
  vim.fn.jobwait({ self.job }, 3000)
  vim.fn.jobstop(self.job)
end

function Editor:write(name, text)
  vim.fn.mkdir(vim.fs.dirname(self.home .. "/" .. name), "p")
  vim.fn.writefile(vim.split(text, "\n"), self.home .. "/" .. name)
end

-- Runs a function in the other Neovim. It sees its arguments, but nothing else from here.
function Editor:call(action, ...)
  local info = debug.getinfo(action, "S")
  local lines = vim.list_slice(vim.fn.readfile(info.source:sub(2)), info.linedefined, info.lastlinedefined)
  -- As text, since two versions of LuaJIT need not read each other's bytecode.
  local source = table.concat(lines, "\n"):match("function[%w_. ]*(%(.*end)")
  local result = vim.rpcrequest(self.job, "nvim_exec_lua", "return (function" .. source .. ")(...)", { ... })
  if result ~= vim.NIL then
    return result
  end
end

function Editor:keys(keys)
  vim.rpcrequest(self.job, "nvim_input", keys)
end

function Editor:messages()
  return self:call(function()
    return table.concat(_G.messages, "\n") .. vim.fn.execute("messages")
  end)
end

-- Waits until `read` gives something true, and returns that.
function Editor:eventually(what, read)
  local deadline = os.time() + 60
  while os.time() < deadline do
    -- Calls would wait for ever behind a prompt.
    if vim.rpcrequest(self.job, "nvim_get_mode").blocking then
      self:keys("<CR>")
    else
      local value = read()
      if value then
        return value
      end
    end
    vim.wait(50)
  end
  error(("never saw %s\nwindows: %s\nmessages: %s"):format(what, vim.inspect(self:windows()), self:messages()), 2)
end

function Editor:shows_message(text)
  self:eventually("the message " .. text, function()
    return self:messages():find(text, 1, true)
  end)
end

function Editor:open(name, text)
  self:write(name, text or Editor.case(name))
  self:call(function(file)
    vim.cmd("edit " .. vim.fn.fnameescape(file))
  end, name)
  self:eventually("the server attach", function()
    return self:call(function()
      local _, client = next((vim.lsp.get_clients or vim.lsp.buf_get_clients)())
      return client ~= nil and client.initialized and vim.lsp.buf_is_attached(0, client.id)
    end)
  end)
  return self
end

function Editor:windows()
  return self:call(function()
    return vim.tbl_map(function(window)
      local buffer = vim.api.nvim_win_get_buf(window)
      return {
        name = vim.api.nvim_buf_get_name(buffer),
        text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n"),
        filetype = vim.bo[buffer].filetype,
        modifiable = vim.bo[buffer].modifiable,
        focused = window == vim.api.nvim_get_current_win(),
        floating = vim.api.nvim_win_get_config(window).relative ~= "",
        heading = vim.fn.has("nvim-0.11") == 1 and vim.api.nvim_eval_statusline(vim.wo[window].winbar, { maxwidth = 300 }).str or "",
      }
    end, vim.api.nvim_tabpage_list_wins(0))
  end)
end

-- Waits for a window whose fields contain the given texts, or equal the given booleans.
function Editor:window(wanted)
  return self:eventually("a window with " .. vim.inspect(wanted), function()
    return vim.iter(self:windows()):find(function(window)
      return vim.iter(wanted):all(function(field, value)
        return window[field] == value or (type(value) == "string" and window[field]:find(value, 1, true))
      end)
    end)
  end)
end

-- Waits until a file's diagnostics, by default the current one's, have exactly these codes.
function Editor:diagnostics(codes, name)
  self:eventually("the diagnostics " .. vim.inspect(codes), function()
    local found = self:call(function(file)
      return vim.tbl_map(function(diagnostic)
        return diagnostic.code or diagnostic.user_data.lsp.code
      end, vim.diagnostic.get(vim.fn.bufnr(file)))
    end, name or "%")
    return vim.deep_equal(vim.fn.uniq(found), codes)
  end)
end

-- Waits until the lit text in a window, by its number, matches a pattern.
function Editor:lit(window, pattern)
  self:eventually(("%s lit in window %d"):format(pattern, window), function()
    local text = self:call(function(number)
      local buffer, pieces = vim.fn.winbufnr(number), {}
      for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, -1, 0, -1, { details = true })) do
        if mark[4].hl_group == "MetaphorLinked" then
          vim.list_extend(pieces, vim.api.nvim_buf_get_text(buffer, mark[2], mark[3], mark[4].end_row, mark[4].end_col, {}))
        end
      end
      return table.concat(pieces, " ")
    end, window)
    return text:find(pattern)
  end)
end

-- Asks for the code actions at the cursor, and picks the first whose title matches.
function Editor:code_action(pattern)
  self:call(function(wanted)
    vim.ui.select = function(items, options, on_choice)
      for _, item in ipairs(items) do
        if options.format_item(item):find(wanted) then
          return on_choice(item)
        end
      end
      vim.notify("no action matches " .. wanted .. " in " .. vim.inspect(vim.tbl_map(options.format_item, items)))
    end
  end, pattern)
  self:keys(":lua vim.lsp.buf.code_action()<CR>")
end

function Editor:fix_a_mistake_and_hover()
  self:open("stack.lact")
  self:keys("Godef oops = 1 + true<Esc>")
  self:diagnostics({ "type-mismatch" })
  self:keys("ciw2<Esc>")
  self:diagnostics({})
  self:keys("gg/def stack<CR>w:lua vim.lsp.buf.hover()<CR>")
  self:window({ floating = true, text = "-{Op(a)}->" })
  self:keys("l")
end

return Editor
