;;; metaphor-test.el --- The real server under eglot  -*- lexical-binding: t; -*-

;;; Code:

(require 'eglot)
(require 'ert)
(require 'metaphor)

(defconst metaphor-test--cases
  (expand-file-name "../../internal/testcases/testdata/run" (file-name-directory load-file-name)))

(defun metaphor-test--visit (name body)
  "Call BODY in a buffer that eglot manages, on a copy of the test program NAME."
  (let* ((folder (make-temp-file "metaphor (é) " t))
         (file (expand-file-name name folder))
         (eglot-sync-connect t))
    (copy-file (expand-file-name name metaphor-test--cases) file)
    (with-current-buffer (find-file file)
      (apply #'eglot (eglot--guess-contact))
      (unwind-protect (funcall body)
        (eglot-shutdown (eglot-current-server))
        (set-buffer-modified-p nil)
        (kill-buffer)
        (delete-directory folder t)))))

(defun metaphor-test--replace (old new)
  "Replace OLD with NEW, and tell the server as eglot does when Emacs is idle."
  (goto-char (point-min))
  (search-forward old)
  (replace-match new t t)
  (eglot--signal-textDocument/didChange))

(defun metaphor-test--underlines (texts)
  "Wait until exactly TEXTS have diagnostics."
  (let ((deadline (+ (float-time) 30))
        (underlined (lambda ()
                      (mapcar (lambda (d) (buffer-substring (flymake-diagnostic-beg d) (flymake-diagnostic-end d)))
                              (flymake-diagnostics)))))
    (flymake-start)
    (while (and (not (equal (funcall underlined) texts)) (< (float-time) deadline))
      (accept-process-output nil 0.05))
    (should (equal (funcall underlined) texts))))

(ert-deftest metaphor-a-mistake-is-underlined-until-it-is-fixed ()
  (metaphor-test--visit
   "stack.lact"
   (lambda ()
     (metaphor-test--replace "send Push(5) s" "print(\"😋\"); send Push(nobody) s")
     (metaphor-test--underlines '("nobody"))
     (metaphor-test--replace "nobody" "5")
     (metaphor-test--underlines nil))))

(ert-deftest metaphor-hover-shows-the-mailbox ()
  (metaphor-test--visit
   "stack.lact"
   (lambda ()
     (search-forward "def sta")
     (let (shown)
       (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
       (with-timeout (30) (while (not shown) (accept-process-output nil 0.05)))
       (should (string-search "-{Op(a)}->" shown))))))

(ert-deftest metaphor-rename-and-format-edit-the-buffer ()
  (metaphor-test--visit
   "stack.lch"
   (lambda ()
     (metaphor-test--replace "def stack(ch, items)" "def   stack( ch,items )")
     (search-backward "stack")
     (eglot-rename "pile")
     (eglot-format-buffer)
     (should (string-search "def pile(ch, items) =" (buffer-string)))
     (should (string-search "fork pile(ch, [])" (buffer-string))))))

(ert-deftest metaphor-translate-gives-the-path-of-the-translation ()
  (metaphor-test--visit
   "stack.lact"
   (lambda ()
     (cl-letf (((symbol-function 'completing-read)
                (lambda (_ actions &rest _) (seq-find (apply-partially #'string-prefix-p "Translate") (mapcar #'car actions))))
               (last-nonmenu-event ?x))
       (eglot-code-actions (point) nil nil t))
     (let ((messages (with-current-buffer (messages-buffer) (buffer-string))))
       (should (string-match "Written to \\(.+\\.lch\\)" messages))
       (with-temp-buffer
         (insert-file-contents (match-string 1 messages))
         (should (search-forward "case take ch {" nil t)))))))

;;; metaphor-test.el ends here
