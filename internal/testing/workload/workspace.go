package workload

import (
	"fmt"
	"strings"
)

const moduleLines = 100

// A module has three counters, and a function that runs them and those of its children.
type module struct {
	name     string
	scaler   string // the module whose scale it calls, if not its own
	children []string
}

// modules lays out a workspace. Those from m1 on form a binary tree, and all import base, which imports unit.
func modules(files int) []module {
	all := []module{{name: "unit"}, {name: "base", scaler: "unit"}}
	for i := 1; i <= files-2; i++ {
		m := module{name: fmt.Sprint("m", i), scaler: "base"}
		for child := 2 * i; child <= min(2*i+1, files-2); child++ {
			m.children = append(m.children, fmt.Sprint("m", child))
		}
		all = append(all, m)
	}
	return all
}

func (m module) imports() []string {
	if m.scaler == "" {
		return nil
	}
	return append([]string{m.scaler}, m.children...)
}

// calls returns the rest of the sum in the module's function of that name.
func (m module) calls(run string) (text string) {
	for _, child := range m.children {
		text += fmt.Sprintf(" + %s.%s(sum)", child, run)
	}
	return text
}

func (m module) text(head, counter, tail, scale string) string {
	if m.scaler != "" {
		scale = m.scaler + "." + scale
	}
	text := repeat(head, strings.ReplaceAll(counter, "scale(n)", scale+"(n)"), tail, moduleLines)
	return text + strings.Repeat("//\n", moduleLines-strings.Count(text, "\n"))
}

// Workspace returns that many λact files of 100 lines, by path. The program is in m1.lact.
func Workspace(files int) map[string]string {
	texts := map[string]string{}
	for _, m := range modules(files) {
		head := ""
		tail := "def run(sum) = use#(sum)" + m.calls("run") + "\n"
		for _, name := range m.imports() {
			head += "import " + name + "\n"
		}
		if m.name == "m1" {
			tail += "def main = run(0)\n"
		}
		texts[m.name+".lact"] = m.text(head+"\ndef scale(n) = n * 2\ndef use0(sum) = sum\n", actorCounter, tail, "scale")
	}
	return texts
}

// GoWorkspace returns the same in Go, for a module called example. Each file is a package.
func GoWorkspace(files int) map[string]string {
	texts := map[string]string{}
	for _, m := range modules(files) {
		head := "package " + m.name + "\n"
		tail := "func Run(sum int) int { return use#(sum)" + m.calls("Run") + " }\n"
		if m.name == "m1" {
			head = "package main\n"
			tail += "func main() { println(Run(0)) }\n"
		}
		for _, name := range m.imports() {
			head += `import "example/` + name + "\"\n"
		}
		head += "func Scale(n int) int { return n * 2 }\nfunc use0(sum int) int { return sum }\n"
		texts[m.name+"/"+m.name+".go"] = m.text(head, goCounter, tail, "Scale")
	}
	return texts
}
