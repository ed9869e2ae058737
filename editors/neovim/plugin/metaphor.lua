if vim.g.loaded_metaphor then
  return
end
vim.g.loaded_metaphor = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("Metaphor's plugin needs Neovim 0.11. Its docs/editors.md has settings for older ones.", vim.log.levels.WARN)
  return
end

vim.lsp.enable("metaphor")

-- Hovers name these filetypes in their code blocks, and Neovim highlights those with tree-sitter.
vim.treesitter.language.register("metaphor", { "lch", "lact" })

vim.api.nvim_create_user_command("Metaphor", function(command)
  require("metaphor.command").run(command.fargs)
end, {
  nargs = "*",
  desc = "Translate, run, explore or verify a λch or λact program",
  complete = function(lead, line, cursor)
    return require("metaphor.command").complete(lead, line:sub(1, cursor))
  end,
})

local group = vim.api.nvim_create_augroup("metaphor", {})
vim.api.nvim_create_autocmd("BufReadCmd", {
  group = group,
  pattern = "metaphor-std:/*",
  nested = true,
  callback = function(event)
    require("metaphor.files").read_library(event.buf)
  end,
})
-- A large workspace is not watched.
vim.api.nvim_create_autocmd({ "FocusGained", "ShellCmdPost", "TermLeave" }, {
  group = group,
  callback = function()
    if package.loaded["metaphor.files"] then
      require("metaphor.files").look_again()
    end
  end,
})

vim.api.nvim_set_hl(0, "MetaphorLinked", { link = "Visual", default = true })
vim.api.nvim_set_hl(0, "MetaphorStale", { link = "DiagnosticWarn", default = true })
