// Runs in the webview, and makes the extension the host of the view.
import { View } from "../../view/src/index";
import type { FromPage, ToPage } from "./messages";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const extension = acquireVsCodeApi();
const unanswered = new Map<number, { resolve: (result: unknown) => void; reject: (error: Error) => void }>();
let lastId = 0;

const root = document.body.appendChild(document.createElement("main"));
const view = new View(root, {
  request: (method, params) =>
    new Promise((resolve, reject) => {
      lastId++;
      unanswered.set(lastId, { resolve, reject });
      extension.postMessage({ type: "request", id: lastId, method, params });
    }),
  highlight: (place) => extension.postMessage({ type: "highlight", place }),
});

window.addEventListener("message", ({ data: message }: MessageEvent<ToPage>) => {
  switch (message.type) {
    case "show":
      view.show(message.subject);
      break;
    case "refresh":
      view.refresh();
      break;
    case "answer":
      if (message.error === undefined) unanswered.get(message.id)?.resolve(message.result);
      else unanswered.get(message.id)?.reject(new Error(message.error));
      unanswered.delete(message.id);
  }
});

// The keys must work as soon as the tab has the focus.
const takeKeys = () => {
  if (!root.contains(document.activeElement)) root.focus({ preventScroll: true });
};
window.addEventListener("focus", takeKeys);
if (document.hasFocus()) takeKeys();
extension.postMessage({ type: "ready" });
