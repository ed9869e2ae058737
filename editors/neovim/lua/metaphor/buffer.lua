---What the lch and lact filetypes share.
local server = require("metaphor.server")

local M = {}

---@param buffer integer
local function show_lenses(buffer)
  -- From 0.12 Neovim keeps them up to date itself.
  if vim.lsp.codelens.enable then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  local function refresh()
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
  refresh()
  vim.api.nvim_create_autocmd({ "TextChanged", "InsertLeave" }, {
    group = vim.api.nvim_create_augroup("metaphor.lenses." .. buffer, {}),
    buffer = buffer,
    callback = refresh,
  })
end

---@param buffer integer
---@param client vim.lsp.Client
local function on_attach(buffer, client)
  local advice = server.outdated(client)
  if advice then
    vim.notify_once("Metaphor: " .. advice, vim.log.levels.ERROR)
  else
    show_lenses(buffer)
  end
end

---Sets up the current buffer.
function M.configure()
  if vim.b.did_ftplugin or vim.fn.has("nvim-0.11") == 0 then
    return
  end
  vim.b.did_ftplugin = 1
  local buffer = vim.api.nvim_get_current_buf()

  vim.bo.commentstring = "// %s"
  vim.bo.comments = "://"
  vim.bo.expandtab = true
  vim.bo.shiftwidth = 2
  vim.bo.softtabstop = -1
  vim.bo.indentexpr = "v:lua.require'metaphor.indent'.of(v:lnum)"
  -- A keyword counts once a space or a line break follows it, since `in` also starts `index`.
  vim.bo.indentkeys = "0},0),0],0<Bar>,!^F,*<Return>,o,O,0=def ,0=type ,0=alias ,0=config ,0=then ,0=else ,0=in "
  -- With Neovim's default, a menu that opens by itself writes its first item into what is being typed.
  vim.opt_local.completeopt = vim.list_extend(vim.opt_global.completeopt:get(), { "menuone", "noselect" })
  vim.opt_local.iskeyword:append("39")
  vim.opt_local.matchpairs:append("⟨:⟩")
  vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< softtabstop< indentexpr< indentkeys<"
    .. " completeopt< iskeyword< matchpairs< | call v:lua.vim.treesitter.stop()"

  -- Without the parser, syntax/lch.vim does the highlighting.
  if not require("metaphor.parser").problem() then
    vim.treesitter.start(buffer, "metaphor")
  end

  -- Neovim only logs that a server is missing.
  local advice = server.enabled() and server.missing()
  if advice then
    vim.schedule(function()
      vim.notify_once("Metaphor: " .. advice, vim.log.levels.ERROR)
    end)
  end

  vim.api.nvim_create_autocmd("LspAttach", {
    group = vim.api.nvim_create_augroup("metaphor.attach." .. buffer, {}),
    buffer = buffer,
    callback = function(event)
      local client = vim.lsp.get_client_by_id(event.data.client_id)
      if client and client.name == "metaphor" then
        on_attach(buffer, client)
      end
    end,
  })
end

return M
