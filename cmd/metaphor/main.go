// Metaphor checks, translates, runs and formats programs in the calculi λch and λact,
// and is their language server. Run `metaphor help` for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/version"
	"github.com/metaphor/metaphor/syntax/source"
)

func main() {
	// An overflow cannot be recovered from, and the longest chains that parse come near the default.
	debug.SetMaxStack(2_000_000_000)
	ctx, cancel := context.WithCancelCause(context.Background())
	c := newConsole(cancel)
	watchSignals(c, cancel)

	cmd, err := execute(ctx, newRootCommand(c))
	if err != nil && startsWithProgram(os.Args[1:]) {
		err = fmt.Errorf("put a command before the file, as in `metaphor run %s`", os.Args[1])
	}
	if flushErr := c.out.Flush(); flushErr != nil {
		err = flushErr
	}
	if interrupt, ok := errors.AsType[*failure](context.Cause(ctx)); ok {
		err = interrupt
	}
	os.Exit(int(c.finish(cmd, err)))
}

func startsWithProgram(args []string) bool {
	if len(args) == 0 {
		return false
	}
	_, isProgram := source.CalculusOf(args[0])
	return isProgram
}

// execute runs the command that the arguments name. Left to Go, a panic would end it with a stack
// trace and the status for wrong usage. Code that starts a goroutine hands its panic to the caller.
func execute(ctx context.Context, root *cobra.Command) (cmd *cobra.Command, err error) {
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		message := report.DescribeBug(cause)
		if os.Getenv("GOTRACEBACK") != "" {
			message += "\n\n" + string(debug.Stack())
		}
		err = &failure{report.Bug, message}
	}()
	return root.ExecuteContextC(ctx)
}

const rootHelp = `Metaphor checks, translates and runs models of concurrent programs. A model is written in one of the
two calculi of "Mixing Metaphors": with channels in a .lch file, or with actors in a .lact file.
It does not read Go or Erlang source, but it can write both.

Exit status: 0 fine, 1 the program has errors or a difference was found, 2 wrong usage or a file
that cannot be read or written, 3 a deadlock, a livelock, an uncaught fault or a failed test,
4 a limit was reached, 70 a bug in Metaphor.`

const rootExamples = `  metaphor translate stack.lact               actors to channels
  metaphor translate stack.lch                channels to actors
  metaphor translate --to go stack.lch        either to Go
  metaphor translate --to erlang stack.lact   either to Erlang
  metaphor explore philosophers.lch           look for deadlocks and leaks`

func newRootCommand(c *console) *cobra.Command {
	cobra.EnableCommandSorting = false // the help lists the usual commands first
	root := &cobra.Command{
		Use:           "metaphor",
		Short:         "Check, translate and run programs with channels (.lch) or actors (.lact)",
		Long:          rootHelp,
		Example:       rootExamples,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("metaphor {{.Version}}\n")
	root.SetOut(c.out)
	addGroup(root, "Everyday commands:",
		translateCommand(c), checkCommand(c), runCommand(c), exploreCommand(c), testCommand(c), fmtCommand(c), explainCommand(c))
	addGroup(root, "To study the paper:", stepCommand(c), deriveCommand(c), verifyCommand(c))
	addGroup(root, "For editors:", lspCommand(c), dapCommand(c))
	root.AddCommand(&cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  cobra.NoArgs,
		Run:   func(*cobra.Command, []string) { c.printf("metaphor %s\n", version.String()) },
	})
	rejectUnknownTopics(root)
	return root
}

// addGroup adds commands that the help lists together, under a title.
func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, cmd := range commands {
		cmd.GroupID = title
		root.AddCommand(cmd)
	}
}

// rejectUnknownTopics makes `help nonsense` and `completion nonsense` wrong usage,
// where cobra would print some help and succeed.
func rejectUnknownTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = func(_ *cobra.Command, topic []string) error {
				_, _, err := root.Find(topic)
				return err
			}
		case "completion":
			cmd.Args = cobra.ArbitraryArgs
			cmd.RunE = func(*cobra.Command, []string) error {
				return errors.New("name a shell: bash, zsh, fish or powershell")
			}
		}
	}
}

// interruptGrace is how long a command has to wind up after an interrupt.
const interruptGrace = 3 * time.Second

// watchSignals turns an interrupt into cancellation, and a closed pipe into an error from Write.
func watchSignals(c *console, cancel context.CancelCauseFunc) {
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		number, _ := (<-signals).(syscall.Signal)
		interrupt := &failure{report.Signalled + report.Status(number), "interrupted"}
		cancel(interrupt)
		select {
		case <-signals:
		case <-time.After(interruptGrace):
		}
		// Standard output may be what is blocked, so it is left alone.
		replacing.Lock()
		fmt.Fprintln(os.Stderr, "metaphor: interrupted")
		os.Exit(int(interrupt.status))
	}()
}
