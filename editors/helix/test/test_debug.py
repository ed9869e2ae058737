def test_stop_at_a_breakpoint_step_and_see_the_variables(helix):
    helix.open("sum.lact", "def main =\n  let six = 2 * 3 in\n  let answer = six * 7 in\n  answer\n")
    helix.keys("3gg Gb<Escape>")
    helix.shows("◯")
    helix.keys(":debug-start program sum.lact<Enter>")
    helix.shows("because of breakpoint")
    helix.keys(" Gst")  # Helix 25.07 chooses no thread at the first stop
    helix.shows("▶")
    helix.keys("n")
    helix.shows("because of step")
    helix.keys("v")
    helix.shows("answer = 42")


def test_follow_a_schedule_to_a_fault(helix):
    helix.open("race.lch", "def main =\n  let c = newCh in\n  fork give 1 c;\n  fork give 0 c;\n  10 / take c\n")
    helix.keys(":debug-start schedule race.lch 0x2.2<Enter>")
    helix.shows("division by zero stops `main`")


def test_a_step_keeps_its_thread_when_another_starts(helix):
    helix.open("two.lch", "def main =\n  let c = newCh in\n  fork give 1 c;\n  let answer = 6 * 7 in\n  answer + take c\n")
    helix.keys("3gg Gb<Escape>")
    helix.shows("◯")
    helix.keys(":debug-start program two.lch<Enter>")
    helix.shows("because of breakpoint")
    helix.keys(" Gst")
    helix.shows("▶")
    helix.keys("n")
    helix.shows("4:3")
    helix.shows("Thread 1 stopped because of step")
    helix.keys("n")
    helix.shows("5:3")
    helix.shows("Thread 1 stopped because of step")
    helix.keys("v")
    helix.shows("answer = 42")
