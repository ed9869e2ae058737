;;; metaphor.el --- Modes for λch and λact, served by eglot  -*- lexical-binding: t; -*-

;;; Commentary:

;; Load this file, open a .lch or .lact file, and run M-x eglot.

;;; Code:

(defvar eglot-server-programs)

(defconst metaphor--font-lock-keywords
  `((,(regexp-opt '("fork" "give" "take" "newCh" "choose" "spawn" "send" "receive" "self" "wait") 'symbols)
     . font-lock-builtin-face)
    (,(regexp-opt '("def" "type" "alias" "config" "receives" "let" "in" "fun" "rec" "if" "then" "else" "case"
                    "when" "return" "inl" "inr" "roll" "unroll" "mu" "true" "false")
                  'symbols)
     . font-lock-keyword-face)
    ("\\_<def\\s-+\\(\\(?:\\sw\\|\\s_\\)+\\)" 1 font-lock-function-name-face)
    ("\\_<[[:upper:]]\\(?:\\sw\\|\\s_\\)*" . font-lock-type-face)))

(define-derived-mode metaphor-mode prog-mode "Metaphor"
  "What `lch-mode' and `lact-mode' share."
  (modify-syntax-entry ?/ ". 12")
  (modify-syntax-entry ?\n ">")
  (modify-syntax-entry ?' "_")
  (dolist (operator (string-to-list "+-*%&|<=>"))
    (modify-syntax-entry operator "."))
  (setq-local comment-start "// "
              indent-tabs-mode nil
              tab-width 2
              font-lock-defaults '(metaphor--font-lock-keywords)))

;; Eglot takes a buffer's language id from the name of its mode.
(define-derived-mode lch-mode metaphor-mode "λch" "Major mode for programs with channels.")
(define-derived-mode lact-mode metaphor-mode "λact" "Major mode for programs with actors.")

(add-to-list 'auto-mode-alist '("\\.lch\\'" . lch-mode))
(add-to-list 'auto-mode-alist '("\\.lact\\'" . lact-mode))

(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(lch-mode "metaphor" "lsp"))
  (add-to-list 'eglot-server-programs '(lact-mode "metaphor" "lsp")))

(provide 'metaphor)
;;; metaphor.el ends here
