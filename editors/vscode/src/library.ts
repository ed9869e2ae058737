// The standard library is inside the server, so its modules are shown as read-only documents.
import * as vscode from "vscode";
import { sourceRequest, stdScheme } from "./protocol";
import { serveReadOnly } from "./readOnlyFiles";
import { Server } from "./server";

export function showLibrary(context: vscode.ExtensionContext, server: Server): void {
  const read = async (uri: vscode.Uri) => {
    const client = await server.client();
    return (await client.sendRequest(sourceRequest, { textDocument: { uri: uri.toString() } })).text;
  };
  context.subscriptions.push(serveReadOnly(stdScheme, { read }, "The standard library is read-only."));
}
