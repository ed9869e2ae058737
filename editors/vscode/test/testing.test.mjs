import { testsIn } from "./workbench.mjs";

const race = `def testFine() = assert(1 + 1 == 2)

def testRace() =
  let c = newCh in
  fork give 1 c;
  fork give 2 c;
  assert(take c == 1)
`;

const test = testsIn({ quiet: false });

test("a test fails in the Testing view, and opens in the debugger on its schedule", async (code) => {
  const row = (label) => code.page.locator(`.test-explorer .monaco-list-row[aria-label*='${label}']`);
  await code.open("race.lch", race);
  await code.pick("F1", ">Testing: Focus on Test Explorer View", /Focus on Test Explorer View/);
  await row("race.lch").hover();
  await row("race.lch").locator(".codicon-testing-run-icon").click();
  await row("race.lch (Failed)").waitFor();
  await code.insist(async (briefly) => {
    if (!(await row("testFine").count())) await row("race.lch").locator(".monaco-tl-twistie").click(briefly);
    await row("testFine (Passed)").waitFor(briefly);
  });
  await row("testRace (Failed)").click();
  await code.command("Test: Peek Output");
  await code.page.getByText("Debug This Schedule").first().click();
  await code.sees(".exception-widget", /2 == 1 is false, which stops `testRace`/);
  await code.sees(".debug-call-stack .monaco-list-row", /testRace\s+race\.lch/);
  await code.page.locator(".debug-toolbar").waitFor();
  await code.page.keyboard.press("Shift+F5");
  await code.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
});
