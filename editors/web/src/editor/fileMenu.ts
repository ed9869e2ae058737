import { formatDocument } from "@codemirror/lsp-client";
import { byId, notify } from "../dom";
import { download } from "../work/download";
import { isFileName, maxFiles } from "../work/program";
import type { Editor } from "./editor";

/** Gives the items of the menu beside the tabs their work. */
export function setUpFileMenu(editor: Editor): void {
  byId("file-menu").onclick = () => byId("file-menu").hidePopover();
  byId("format").onclick = () => formatDocument(editor.current.view);
  byId("download").onclick = () => download(editor.files());

  byId("add-file").onclick = () => {
    if (editor.files().length >= maxFiles) return notify(`A program here can have at most ${maxFiles} files.`);
    const extension = editor.current.name.replace(/^.*\./, "");
    askForName(editor, "New file", `helper.${extension}`, (name) => editor.add({ name, text: "" }));
  };

  byId("rename-file").onclick = () => {
    const file = editor.current;
    askForName(editor, "Rename this file", file.name, (name) => editor.rename(file, name));
  };

  byId("delete-file").onclick = () => {
    if (editor.files().length === 1) notify("A program needs at least one file.");
    else if (confirm(`Delete ${editor.current.name}? This cannot be undone.`)) editor.remove(editor.current);
  };
}

function askForName(editor: Editor, title: string, suggestion: string, use: (name: string) => Promise<void> | void): void {
  const dialog = byId<HTMLDialogElement>("name-dialog");
  const input = byId<HTMLInputElement>("file-name");
  const validate = (): void => input.setCustomValidity(objectionTo(input.value, editor));
  byId("name-title").textContent = title;
  input.value = suggestion;
  input.oninput = validate;
  validate();
  byId("name-form").onsubmit = async (event) => {
    event.preventDefault();
    dialog.close();
    await use(input.value);
    editor.current.view.focus();
  };
  dialog.showModal();
  input.setSelectionRange(0, suggestion.lastIndexOf("."));
}

function objectionTo(name: string, editor: Editor): string {
  if (!isFileName(name)) return "Use letters, digits, - and _, and end with .lch or .lact.";
  return editor.files().some((file) => file.name === name) ? "There is a file of that name already." : "";
}
