---Does one of the server's commands with the plugin's own windows instead of temporary files.
---@param subcommand string
---@param fixed string? an argument in place of the command's own
---@return fun(command: lsp.Command, context: lsp.HandlerContext)
local function instead(subcommand, fixed)
  return function(command, context)
    local argument = fixed or command.arguments[2]
    local words = { subcommand, argument ~= vim.NIL and argument or nil }
    require("metaphor.command").run(words, context.bufnr, command.arguments[3])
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
    local remembered = { tidy = require("metaphor.targets").prefers_tidy() }
    params.initializationOptions = vim.tbl_extend("keep", config.init_options or {}, remembered)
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
    ["metaphor.moreTranslations"] = instead("switch", "more"),
    ["metaphor.run"] = instead("run"),
    ["metaphor.explore"] = instead("explore"),
    ["metaphor.test"] = instead("test"),
    ["metaphor.verify"] = instead("verify"),
    ["metaphor.showSchedule"] = instead("step"),
  },
}
