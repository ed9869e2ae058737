// The standard library is inside the server, so its modules are shown as read-only documents.
import * as vscode from "vscode";
import { sourceRequest, stdScheme } from "./protocol";
import { Server } from "./server";

export function showLibrary(context: vscode.ExtensionContext, server: Server): void {
  context.subscriptions.push(
    vscode.workspace.registerTextDocumentContentProvider(stdScheme, {
      provideTextDocumentContent: async (uri) => {
        const client = await server.client();
        return (await client.sendRequest(sourceRequest, { textDocument: { uri: uri.toString() } })).text;
      },
    }),
  );
}
