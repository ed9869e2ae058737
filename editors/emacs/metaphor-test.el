;;; metaphor-test.el --- The real server under eglot  -*- lexical-binding: t; -*-

;;; Code:

(require 'eglot)
(require 'ert)
(require 'metaphor)

(defconst metaphor-test--cases
  (expand-file-name "../../internal/testing/cases/testdata/run" (file-name-directory load-file-name)))

(defun metaphor-test--visit (name body)
  "Call BODY in a buffer that eglot manages, on a copy of the test program NAME."
  (let* ((folder (make-temp-file "metaphor (é) " t))
         (file (expand-file-name name folder))
         (buffers (buffer-list))
         (eglot-sync-connect t)
         (eglot-connect-timeout 60))
    (copy-file (expand-file-name name metaphor-test--cases) file)
    (find-file file)
    (delete-other-windows)
    (call-interactively #'eglot)
    (let ((server (eglot-current-server)))
      (unwind-protect (funcall body)
        (eglot-shutdown server nil 60)
        (dolist (buffer (seq-filter #'buffer-file-name (seq-difference (buffer-list) buffers)))
          (with-current-buffer buffer
            (set-buffer-modified-p nil)
            (kill-buffer)))
        (delete-directory folder t)))))

(defmacro metaphor-test--eventually (form)
  "Wait until FORM is true."
  `(let ((deadline (+ (float-time) 60)))
     (while (and (not ,form) (< (float-time) deadline))
       (accept-process-output nil 0.05))
     (should ,form)))

(defun metaphor-test--replace (old new)
  "Replace OLD with NEW, and leave point after it."
  (goto-char (point-min))
  (search-forward old)
  (replace-match new t t))

(defun metaphor-test--idle ()
  "Do what eglot and flymake do when Emacs is idle, which in batch mode it never is."
  (eglot--signal-textDocument/didChange)
  (flymake-start))

(defun metaphor-test--underlined ()
  "The texts that have diagnostics."
  (mapcar (lambda (d) (buffer-substring (flymake-diagnostic-beg d) (flymake-diagnostic-end d)))
          (flymake-diagnostics)))

(defun metaphor-test--eldoc (function)
  "What the eldoc FUNCTION says at point."
  (let (shown)
    (eglot--signal-textDocument/didChange)
    (funcall function (lambda (text &rest _) (setq shown text)))
    (metaphor-test--eventually shown)
    shown))

(defun metaphor-test--code-action (prefix)
  "Pick the first code action whose title starts with PREFIX."
  (let ((completing-read-function
         (lambda (_ actions &rest _) (seq-find (apply-partially #'string-prefix-p prefix) (mapcar #'car actions))))
        (last-nonmenu-event ?x))
    (eglot-code-actions (point) nil nil t)))

(defun metaphor-test--shows (text)
  "Wait until the one other window has TEXT, read-only, with the source still selected."
  (metaphor-test--eventually
   (string-search text (with-current-buffer (window-buffer (next-window)) (if buffer-read-only (buffer-string) "writable"))))
  (should (= (length (window-list)) 2))
  (should (eq (window-buffer) (current-buffer))))

(ert-deftest metaphor-see-a-mistake-mend-it-hover-translate-edit-and-translate-again ()
  (metaphor-test--visit
   "stack.lact"
   (lambda ()
     (metaphor-test--replace "send Push(5) s" "print(\"😋\"); send Push(nobody) s")
     (metaphor-test--idle)
     (metaphor-test--eventually (equal (metaphor-test--underlined) '("nobody")))
     (metaphor-test--replace "nobody" "5")
     (metaphor-test--idle)
     (metaphor-test--eventually (null (metaphor-test--underlined)))
     (search-backward "stack(items)")
     (should (string-search "-{Op(a)}->" (metaphor-test--eldoc #'eglot-hover-eldoc-function)))
     (metaphor-test--code-action "Translate")
     (metaphor-test--shows "give Push(5) s")
     (metaphor-test--replace "Push(5)" "Push(6)")
     (metaphor-test--code-action "Translate")
     (metaphor-test--shows "give Push(6) s")
     (metaphor-test--replace "😋" "λ")
     (call-interactively #'metaphor-translate)
     (metaphor-test--shows "print(\"λ\")")
     (should (= (seq-count (lambda (buffer) (string-prefix-p "stack.channels" (buffer-name buffer))) (buffer-list)) 1)))))

(ert-deftest metaphor-erlang-and-the-rarer-translations-are-shown ()
  (metaphor-test--visit
   "stack.lact"
   (lambda ()
     (metaphor-test--code-action "Translate to Erlang")
     (metaphor-test--shows "-module(stack).")
     (let ((completing-read-function (lambda (&rest _) "the fine-grain core")))
       ;; An eglot that does not give its name gets one long list.
       (metaphor-test--code-action (if (fboundp 'eglot-execute) "More" "Translate to the fine"))
       (metaphor-test--shows "<= receive")))))

(defconst metaphor-test--results
  '(("Run" metaphor-run "Some(5)") ("Explore" metaphor-explore "1 outcome") ("Verify" metaphor-verify "exactly the outcomes")))

(ert-deftest metaphor-run-explore-and-verify-are-commands ()
  (metaphor-test--visit
   "stack.lact"
   (lambda ()
     (pcase-dolist (`(,_ ,command ,text) metaphor-test--results)
       (call-interactively command)
       (metaphor-test--shows text))
     (metaphor-test--replace "Push(5)" "Push(6)")
     (call-interactively #'metaphor-run)
     (metaphor-test--shows "Some(6)"))))

(ert-deftest metaphor-run-explore-and-verify-are-code-actions ()
  (metaphor-test--visit
   "stack.lact"
   (lambda ()
     (search-forward "def main")
     (pcase-dolist (`(,title ,_ ,text) metaphor-test--results)
       (metaphor-test--code-action title)
       (metaphor-test--shows text)))))

(ert-deftest metaphor-an-endless-search-leaves-hover-working-and-can-be-cancelled ()
  (metaphor-test--visit
   "stack.lact"
   (lambda ()
     (erase-buffer)
     (insert "def count(n) = send n self; count(receive + 1)\ndef main = count(0)\n")
     (call-interactively #'metaphor-explore)
     (search-backward "count")
     (should (string-search "Int -{Int}->" (metaphor-test--eldoc #'eglot-hover-eldoc-function)))
     (call-interactively #'metaphor-cancel)
     (metaphor-test--eventually (null metaphor--running))
     (should (= (length (window-list)) 1)))))

(ert-deftest metaphor-a-command-without-eglot-gets-advice ()
  (with-temp-buffer
    (lch-mode)
    (should (string-search "M-x eglot" (cadr (should-error (metaphor-run) :type 'user-error))))))

(ert-deftest metaphor-as-closed-and-after-are-keywords-only-in-the-head-of-an-arm ()
  (with-temp-buffer
    (insert-file-contents (expand-file-name "../../../../../editors/test/contextual.txt" metaphor-test--cases))
    (let ((marked (buffer-string)))
      (downcase-region (point-min) (point-max))
      (lch-mode)
      (font-lock-ensure)
      (while (re-search-forward (regexp-opt '("as" "closed" "after") 'symbols) nil t)
        (when (memq (get-text-property (match-beginning 0) 'face) '(font-lock-keyword-face font-lock-builtin-face))
          (upcase-region (match-beginning 0) (match-end 0))))
      (should (equal (buffer-substring-no-properties (point-min) (point-max)) marked)))))

(ert-deftest metaphor-a-hidden-buffer-gets-its-errors ()
  (metaphor-test--visit
   "stack.lact"
   (lambda ()
     (write-region "def main = nobody\n" nil "hidden.lact")
     (with-current-buffer (find-file-noselect "hidden.lact")
       (metaphor-test--idle)
       (metaphor-test--eventually (equal (metaphor-test--underlined) '("nobody")))))))

(ert-deftest metaphor-workspace-symbols-include-closed-files ()
  (metaphor-test--visit
   "stack.lact"
   (lambda ()
     (write-region "def faraway = 1\n" nil "closed.lch")
     (should (equal (mapcar (lambda (item) (file-name-nondirectory (xref-location-group (xref-item-location item))))
                            (xref-backend-apropos 'eglot "faraway"))
                    '("closed.lch"))))))

(ert-deftest metaphor-signature-help-marks-the-parameter-in-a-label-that-is-not-ascii ()
  (metaphor-test--visit
   "stack.lact"
   (lambda ()
     (erase-buffer)
     (insert "def mix(α: Int, β: String, γ: Bool) = α\ndef main = mix(1, \"b\", true)\n")
     (search-backward "true")
     (let* ((label (metaphor-test--eldoc #'eglot-signature-eldoc-function))
            (marked (cl-loop for letter across label for i from 0
                             when (memq 'eldoc-highlight-function-argument (flatten-tree (get-text-property i 'face label)))
                             concat (string letter))))
       (should (equal marked "γ: Bool"))))))

(ert-deftest metaphor-rename-and-format-edit-the-buffer ()
  (metaphor-test--visit
   "stack.lch"
   (lambda ()
     (metaphor-test--replace "def stack(ch, items)" "def   stack( ch,items )")
     (metaphor-test--idle)
     (search-backward "stack")
     (eglot-rename "pile")
     (metaphor-test--idle)
     (eglot-format-buffer)
     (should (string-search "def pile(ch, items) =" (buffer-string)))
     (should (string-search "fork pile(ch, [])" (buffer-string))))))

(ert-deftest metaphor-typing-a-program-indents-it ()
  (metaphor-test--visit
   "stack.lact"
   (lambda ()
     (let ((program (buffer-string)))
       (erase-buffer)
       (execute-kbd-macro (replace-regexp-in-string "\n *" "\r" program))
       (should (equal (buffer-string) program))))))

;;; metaphor-test.el ends here
