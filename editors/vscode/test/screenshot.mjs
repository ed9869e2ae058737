// Takes the README's picture, with default settings: node screenshot.mjs FILE
import { Workbench } from "./workbench.mjs";

// Short lines, so that both sides are legible at the width of a README.
const counter = `type Msg = Add(Int) | Get(ActorRef(Int))

def counter(n) =
  case receive {
  | Add(k) -> counter(n + k)
  | Get(who) -> send n who; counter(n)
  }

def main =
  let c = spawn counter(0) in
  send Add(5) c;
  send Get(self) c;
  receive
`;

const code = new Workbench();
try {
  await code.start({ quiet: false, viewport: { width: 1380, height: 600 }, scale: 1.25 });
  await code.open("counter.lact", counter);
  await code.command("Metaphor: Translate");
  await code.sees(".codelens-decoration", /Run[^]*translated to/);
  await code.shows(0, /receives/);
  await code.click(0, "spawn");
  await code.lights(1, /fork/);
  await code.page.screenshot({ path: process.argv[2] });
  await code.hover(0, "spawn", /Actor/);
  await code.page.screenshot({ path: "/tmp/vscode-shot2.png" });
  await code.page.keyboard.press("Escape");
  await code.command("Metaphor: Show Sequence Diagrams");
  await code.page.waitForTimeout(6000);
  await code.page.screenshot({ path: "/tmp/vscode-shot3.png" });
} finally {
  await code.stop();
}
