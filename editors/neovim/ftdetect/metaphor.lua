vim.filetype.add({ extension = { lch = "lch", lact = "lact", LCH = "lch", LACT = "lact" } })
