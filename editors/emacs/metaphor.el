;;; metaphor.el --- Modes for λch and λact, served by eglot  -*- lexical-binding: t; -*-

;;; Commentary:

;; Load this file, open a .lch or .lact file, and run M-x eglot.  Then
;; `metaphor-translate', `metaphor-run', `metaphor-explore' and
;; `metaphor-verify' show their results in another window.

;;; Code:

(require 'cl-lib)

(defvar eglot-server-programs)
(declare-function eglot-current-server "eglot")
(declare-function eglot-format "eglot")
(declare-function eglot-managed-p "eglot")
(declare-function eglot--TextDocumentIdentifier "eglot")
(declare-function eglot--signal-textDocument/didChange "eglot")
(declare-function jsonrpc-async-request "jsonrpc")
(declare-function jsonrpc-notify "jsonrpc")

;;; Modes

(defconst metaphor--arm "\\(?:\\(?:^\\|[^|]\\)|\\|\\_<\\(?:choose\\|receive\\)\\s-*{\\)[ \t\n]*"
  "What comes before the head of an arm.")

(defconst metaphor--operand "\\_>\\s-*\\(?:when\\_>\\|\\(\\sw\\|[_([\"?⟨]\\|-[^>]\\)\\)"
  "What follows a word in the head of an arm.  Its group matches if that is an operand.")

(defconst metaphor--font-lock-keywords
  ;; Elsewhere `import' is a name.  A path may hold keywords.
  `(("^\\(import\\)[ \t]+\\(\\(?:\\.\\./\\)*\\(?:/?\\(?:\\sw\\|[_'-]\\)\\)+\\)\\(?:[ \t]+\\(as\\)\\_>\\)?"
     (1 font-lock-keyword-face) (2 font-lock-constant-face) (3 font-lock-keyword-face nil t))
    (,(regexp-opt '("fork" "give" "take" "newCh" "choose" "spawn" "send" "receive" "self" "wait") 'symbols)
     . font-lock-builtin-face)
    (,(regexp-opt '("def" "type" "alias" "config" "receives" "let" "in" "fun" "rec" "if" "then" "else" "case"
                    "when" "return" "inl" "inr" "roll" "unroll" "true" "false")
                  'symbols)
     . font-lock-keyword-face)
    (,(concat metaphor--arm "\\(closed\\)" metaphor--operand) 1 (and (match-beginning 2) font-lock-builtin-face))
    (,(concat metaphor--arm "\\(after\\)" metaphor--operand) 1 (and (match-beginning 2) font-lock-keyword-face))
    (,(concat metaphor--arm "take\\(?:\\s-+\\(?:\\sw\\|\\s_\\)+\\s-\\|\\_>[^>→↦\n]*)\\)\\s-*\\(as\\)\\_>") 1 font-lock-keyword-face)
    ;; Outside a type `mu' is a name.
    ("\\_<\\(mu\\)\\s-+[[:upper:]]\\(?:\\sw\\|\\s_\\)*\\s-*\\." 1 font-lock-keyword-face)
    ("\\_<def\\s-+\\(\\(?:\\sw\\|\\s_\\)+\\)" 1 font-lock-function-name-face)
    ("\\.\\s-*\\(end\\)\\_>\\(?:[^(]\\|$\\)" 1 font-lock-type-face)
    ("\\_<[[:upper:]]\\(?:\\sw\\|\\s_\\)*" . font-lock-type-face)))

(defun metaphor--indent-line ()
  "Indent this line as the server says."
  (let ((inhibit-message t))
    (eglot-format (point) nil ?\n))
  (when (< (current-column) (current-indentation))
    (back-to-indentation)))

(defun metaphor--choose-indentation ()
  "Have the server indent for as long as eglot manages this buffer."
  (setq-local indent-line-function (if (eglot-managed-p) #'metaphor--indent-line #'indent-relative)))

(define-derived-mode metaphor-mode prog-mode "Metaphor"
  "What `lch-mode' and `lact-mode' share."
  (modify-syntax-entry ?/ ". 12")
  (modify-syntax-entry ?\n ">")
  (modify-syntax-entry ?' "_")
  (dolist (operator (string-to-list "+-*%&|<=>"))
    (modify-syntax-entry operator "."))
  (add-hook 'eglot-managed-mode-hook #'metaphor--choose-indentation nil t)
  (setq-local comment-start "// "
              indent-tabs-mode nil
              electric-indent-inhibit t ; RET leaves the line that it ends where it is
              tab-width 2
              font-lock-defaults '(metaphor--font-lock-keywords)))

;; Eglot takes a buffer's language id from the name of its mode.
(define-derived-mode lch-mode metaphor-mode "λch" "Major mode for programs with channels.")
(define-derived-mode lact-mode metaphor-mode "λact" "Major mode for programs with actors.")

(add-to-list 'auto-mode-alist '("\\.lch\\'" . lch-mode))
(add-to-list 'auto-mode-alist '("\\.lact\\'" . lact-mode))

;;; Commands

(defconst metaphor--shown-commands
  '("metaphor.translate" "metaphor.moreTranslations"
    "metaphor.run" "metaphor.explore" "metaphor.test" "metaphor.verify" "metaphor.showSchedule")
  "The server's commands that answer with a temporary file of text.")

(defvar metaphor--running nil
  "The server and the progress token of each command that has no answer yet.")

(defvar metaphor--results (make-hash-table :test #'equal)
  "The buffer that shows a result, by its source's URI and its file's name.")

(defun metaphor--show (uri source)
  "Show the temporary file at URI, in place of SOURCE's last result of its kind."
  (let* ((file (funcall (if (fboundp 'eglot-uri-to-path) 'eglot-uri-to-path 'eglot--uri-to-path) uri))
         (key (cons source (file-name-nondirectory file)))
         (last (gethash key metaphor--results))
         (coding-system-for-read 'utf-8))
    (with-current-buffer (if (and (buffer-live-p last) (buffer-local-value 'buffer-read-only last) (not (buffer-modified-p last)))
                             last
                           (puthash key (find-file-noselect file) metaphor--results))
      ;; The server may have moved the file.
      (unless (and buffer-file-name (file-equal-p buffer-file-name file))
        (set-visited-file-name file t t))
      (revert-buffer t (not (buffer-modified-p)) t)
      (setq buffer-read-only t)
      (display-buffer (current-buffer)))))

(defun metaphor--execute (server command arguments)
  "Have SERVER do COMMAND with ARGUMENTS, and show the result when it comes.
Eglot's own way blocks Emacs, and gives up after ten seconds."
  (let ((job (cons server (symbol-name (gensym "metaphor-")))))
    (eglot--signal-textDocument/didChange)
    (jsonrpc-async-request
     server :workspace/executeCommand (list :command command :arguments arguments :workDoneToken (cdr job))
     :timeout nil
     :success-fn (lambda (uri)
                   (setq metaphor--running (delq job metaphor--running))
                   ;; With no file, the server has said why.
                   (when uri (metaphor--show uri (elt arguments 0))))
     :error-fn (lambda (problem)
                 (setq metaphor--running (delq job metaphor--running))
                 (message "Metaphor: %s" (plist-get problem :message))))
    (push job metaphor--running)))

(defun metaphor--execute-here (command)
  "Do the server's COMMAND on the current buffer, saved or not."
  (let ((server (and (derived-mode-p 'metaphor-mode) (featurep 'eglot) (eglot-current-server))))
    (unless server
      (user-error "Open a .lch or .lact file and run M-x eglot first"))
    (metaphor--execute server command (vector (plist-get (eglot--TextDocumentIdentifier) :uri)))))

(defun metaphor-translate ()
  "Show this program in the other calculus.
`eglot-code-actions' lists its tidy form, Go, Erlang and more."
  (interactive)
  (metaphor--execute-here "metaphor.translate"))

(defun metaphor-run ()
  "Run this program on one schedule."
  (interactive)
  (metaphor--execute-here "metaphor.run"))

(defun metaphor-explore ()
  "List every outcome of this program."
  (interactive)
  (metaphor--execute-here "metaphor.explore"))

(defun metaphor-test ()
  "Run the tests in this file, each on every schedule."
  (interactive)
  (metaphor--execute-here "metaphor.test"))

(defun metaphor-verify ()
  "Compare the outcomes of this program with those of each translation."
  (interactive)
  (metaphor--execute-here "metaphor.verify"))

(defun metaphor-cancel ()
  "Stop whatever is being run, explored or verified."
  (interactive)
  (unless metaphor--running
    (user-error "Nothing is running"))
  (pcase-dolist (`(,server . ,token) metaphor--running)
    (jsonrpc-notify server :window/workDoneProgress/cancel (list :token token))))

;;; Eglot

(defun metaphor--decode-path (path)
  "Decode PATH if it is that of a program.
Emacs 30 leaves a URI's bytes undecoded, and so drops the diagnostics of
a file whose path is not ASCII."
  (if (string-match-p "\\.\\(?:lch\\|lact\\)\\'" path)
      (decode-coding-string path 'utf-8-unix)
    path))

(with-eval-after-load 'eglot
  (when (fboundp 'eglot-uri-to-path)
    (advice-add 'eglot-uri-to-path :filter-return #'metaphor--decode-path))
  ;; `metaphor--show' follows.  Eglot would show a file's old text, and leave the source.
  (cl-defmethod eglot-handle-request :around (server (_method (eql 'window/showDocument)) &key external &allow-other-keys)
    (if (and (assq server metaphor--running) (not (eq external t)))
        '(:success t)
      (cl-call-next-method)))
  ;; Code actions go the same way as the commands above.  The hook for that changed in Emacs 30.
  (if (fboundp 'eglot-execute)
      (cl-defmethod eglot-execute :around (server action)
        (if (member (plist-get action :command) metaphor--shown-commands)
            (metaphor--execute server (plist-get action :command) (plist-get action :arguments))
          (cl-call-next-method)))
    (cl-defmethod eglot-execute-command :around (server command arguments)
      (if (member (format "%s" command) metaphor--shown-commands)
          (metaphor--execute server (format "%s" command) arguments)
        (cl-call-next-method))))
  (add-to-list 'eglot-server-programs '(lch-mode "metaphor" "lsp"))
  (add-to-list 'eglot-server-programs '(lact-mode "metaphor" "lsp")))

(provide 'metaphor)
;;; metaphor.el ends here
