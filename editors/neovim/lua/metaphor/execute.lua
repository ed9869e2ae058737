---Runs, explores, verifies or steps through a buffer, and shows what that printed in a window below.
local scratch = require("metaphor.scratch")

local M = {}

---@class metaphor.Job
---@field client vim.lsp.Client
---@field command_line string
---@field request? integer

local output ---@type integer?
local running ---@type metaphor.Job?
local jobs_started = 0

---@param job metaphor.Job
---@param state string
---@param highlight? string
local function show_state(job, state, highlight)
  scratch.set_heading(output, ("%s [%s]"):format(job.command_line, state), highlight)
end

---@return boolean cancelled false if nothing was running
function M.cancel()
  local job = running
  if not job then
    return false
  end
  running = nil
  job.client:cancel_request(job.request)
  show_state(job, "cancelled")
  return true
end

local function open_output()
  if not (output and vim.api.nvim_buf_is_valid(output)) then
    output = scratch.create("metaphor://output")
    vim.keymap.set("n", "<C-c>", M.cancel, { buffer = output, desc = "Cancel the run" })
    vim.api.nvim_create_autocmd("BufWipeout", { buffer = output, callback = M.cancel })
  end
  if vim.fn.bufwinid(output) == -1 then
    vim.api.nvim_open_win(output, false, { split = "below", win = -1, height = math.floor(vim.o.lines / 3), style = "minimal" })
  end
  scratch.set_text(output, "")
end

---Starts a job, in place of any that is running.
---@param client vim.lsp.Client
---@param source integer
---@param mode "run"|"explore"|"verify"|"step"
---@param schedule string?
function M.start(client, source, mode, schedule)
  M.cancel()
  open_output()
  vim.bo[output].syntax = mode == "step" and vim.bo[source].filetype or ""
  local flag = schedule and ("--schedule %s "):format(schedule) or ""
  local job = { client = client, command_line = ("metaphor %s %s%s"):format(mode, flag, scratch.file_name(source)) }
  running = job
  show_state(job, "working; :Metaphor cancel stops it")

  jobs_started = jobs_started + 1
  local token = "metaphor.execute." .. jobs_started
  vim.api.nvim_create_autocmd("LspProgress", {
    group = vim.api.nvim_create_augroup("metaphor.execute", {}),
    callback = function(event)
      local progress = event.data.params
      if running == job and progress.token == token and progress.value.message then
        show_state(job, progress.value.message .. "; :Metaphor cancel stops it")
      end
    end,
  })

  local document = vim.lsp.util.make_text_document_params(source)
  local params = { textDocument = document, mode = mode, schedule = schedule, workDoneToken = token }
  job.request = select(2, client:request("metaphor/execute", params, function(problem, result)
    if running ~= job then
      return
    end
    running = nil
    scratch.set_text(output, problem and problem.message or result.text)
    if not problem and result.status == 0 then
      show_state(job, "done")
    else
      show_state(job, problem and "failed" or "exit status " .. result.status, "WarningMsg")
    end
  end, source))
end

return M
