---Does one of the server's commands with the plugin's own windows instead of temporary files.
---@param subcommand string
---@return fun(command: lsp.Command, context: lsp.HandlerContext)
local function instead(subcommand)
  return function(command, context)
    local argument = command.arguments[2]
    require("metaphor.command").run({ subcommand, argument ~= vim.NIL and argument or nil }, context.bufnr)
  end
end

---@type vim.lsp.Config
return {
  cmd = { "metaphor", "lsp" },
  filetypes = { "lch", "lact" },
  root_markers = { ".git", ".hg", ".jj" },
  root_dir = function(buffer, on_root)
    on_root(require("metaphor.server").root(buffer))
  end,
  settings = { metaphor = { deadlockWarnings = true } },
  capabilities = {
    workspace = { didChangeWatchedFiles = { dynamicRegistration = true } },
    experimental = { metaphor = { std = true } },
  },
  before_init = function(params, config)
    if not require("metaphor.files").worth_watching(config.root_dir) then
      params.capabilities.workspace.didChangeWatchedFiles.dynamicRegistration = false
    end
  end,
  handlers = {
    ["metaphor/importsChanged"] = function(_, params)
      require("metaphor.view").imports_changed(params.uri)
    end,
  },
  commands = {
    ["metaphor.translate"] = instead("translate"),
    ["metaphor.run"] = instead("run"),
    ["metaphor.explore"] = instead("explore"),
    ["metaphor.verify"] = instead("verify"),
    ["metaphor.showSchedule"] = instead("step"),
  },
}
