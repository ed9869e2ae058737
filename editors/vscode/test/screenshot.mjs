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
  await code.start({ quiet: false, viewport: { width: 1300, height: 430 }, scale: 1.5 });
  await code.open("counter.lact", counter);
  await code.command("Metaphor: Translate");
  await code.sees(".codelens-decoration", /Run[^]*To channels/);
  await code.shows(0, /receives/);

  // The translation has the longer lines, so drag the divider to the left.
  const { x, y } = await code.group(1).boundingBox();
  await code.page.mouse.move(x, y + 200);
  await code.page.mouse.down();
  await code.page.mouse.move(x - 75, y + 200, { steps: 3 });
  await code.page.mouse.up();
  await code.shows(1, /chMb\) in/);

  await code.click(0, "spawn");
  await code.page.mouse.move(0, 0);
  await code.lights(1, /fork/);
  await code.sees(".breadcrumbs-control", /main/);
  await code.page.screenshot({ path: process.argv[2], animations: "disabled" });
} finally {
  await code.stop();
}
