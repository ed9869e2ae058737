-- Runs the tests in this folder whose names contain the argument: nvim --clean -l run.lua [TEXT]
local folder = vim.fs.dirname(debug.getinfo(1, "S").source:sub(2))
package.path = folder .. "/?.lua;" .. package.path
local Editor = require("editor")

local passed, failed = 0, 0

local function test(name, body)
  if not name:find(arg[1] or "", 1, true) then
    return
  end
  local ok, problem = xpcall(function()
    body()
    for _, editor in ipairs(Editor.started) do
      local messages = editor:messages()
      assert(not messages:find("stack traceback") and not messages:find("E%d+:"), messages)
    end
  end, debug.traceback)
  while #Editor.started > 0 do
    table.remove(Editor.started):stop()
  end
  io.write(ok and "ok    " or "FAIL  ", name, "\n", ok and "" or problem .. "\n")
  io.flush()
  passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
end

local function equal(found, wanted)
  if not vim.deep_equal(found, wanted) then
    error(("found %s, wanted %s"):format(vim.inspect(found), vim.inspect(wanted)), 2)
  end
end

for _, file in ipairs(vim.fn.glob(folder .. "/*_test.lua", false, true)) do
  assert(loadfile(file))(test, equal)
end
io.write(("Neovim %s: %d passed, %d failed\n"):format(vim.version(), passed, failed))
os.exit(failed == 0 and passed > 0 and 0 or 1)
