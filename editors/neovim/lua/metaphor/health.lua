local parser = require("metaphor.parser")
local server = require("metaphor.server")

local M = {}

local function check_server()
  local missing, binary = server.missing(), server.binary()
  if missing then
    vim.health.error(missing)
  elseif binary then
    local result = vim.system({ binary, "version" }, { text = true }):wait(10000)
    if result.code == 0 then
      vim.health.ok(("%s is %s"):format(vim.fn.exepath(binary), vim.trim(result.stdout)))
    else
      vim.health.error(("`%s version` failed: %s"):format(binary, result.stderr))
    end
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "metaphor" })) do
    local outdated = server.outdated(client)
    if outdated then
      vim.health.error(outdated)
    else
      vim.health.ok("the server is running")
    end
  end
end

function M.check()
  vim.health.start("Metaphor")
  if vim.fn.has("nvim-0.11") == 0 then
    vim.health.error("the plugin needs Neovim 0.11 or later")
    return
  end
  check_server()
  local problem = parser.problem()
  if problem then
    vim.health.warn(problem, "Run :Metaphor build-parser, then restart Neovim.")
  else
    vim.health.ok("the tree-sitter parser is built")
  end
end

return M
