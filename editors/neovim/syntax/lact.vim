runtime! syntax/lch.vim
