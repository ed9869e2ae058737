package main

import (
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/lsp"
)

func lspCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Serve the Language Server Protocol on standard input and output",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if isTerminal(os.Stdin) {
				c.notef("metaphor: waiting for an editor to speak LSP on standard input; press Ctrl-C to stop\n")
			}
			ctx := cmd.Context()
			if !signal.Ignored(syscall.SIGHUP) { // which would end the server before it removes its temporary files
				var stop func()
				ctx, stop = signal.NotifyContext(ctx, syscall.SIGHUP)
				defer stop()
			}
			err := lsp.Serve(ctx, os.Stdin, os.Stdout, os.Stderr)
			switch {
			case ctx.Err() != nil && cmd.Context().Err() == nil:
				return failf(report.Signalled+report.Status(syscall.SIGHUP), "hung up")
			case err != nil:
				return failf(report.Wrong, "%v", err)
			}
			return nil
		},
	}
	// Editors pass these whether or not they are needed.
	cmd.Flags().Bool("stdio", true, "use standard input and output, which is the only way")
	cmd.Flags().String("clientProcessId", "", "ignored")
	cobra.CheckErr(cmd.Flags().MarkHidden("clientProcessId"))
	return cmd
}
