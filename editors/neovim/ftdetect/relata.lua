-- R6RS libraries share their extension with Salt states, so the first line decides.
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.sls",
  callback = function(event)
    local line = vim.api.nvim_buf_get_lines(event.buf, 0, 1, false)[1] or ""
    if line:match("^%s*[(;]") or line:match("^#!r6rs") or line:match("^#|") then
      vim.bo[event.buf].filetype = "scheme"
    end
  end,
})
