package report

import (
	"encoding/xml"
	"strings"
)

// Broken is the verdict, in [JUnit] only, of a file whose tests could not be run.
const Broken TestVerdict = "broken"

type (
	junitCounts struct {
		Tests    int `xml:"tests,attr"`
		Failures int `xml:"failures,attr"`
		Errors   int `xml:"errors,attr"`
	}
	junitSuites struct {
		XMLName xml.Name `xml:"testsuites"`
		junitCounts
		Suites []*junitSuite `xml:"testsuite"`
	}
	junitSuite struct {
		Name string `xml:"name,attr"`
		junitCounts
		Cases []junitCase `xml:"testcase"`
	}
	junitCase struct {
		Name    string        `xml:"name,attr"`
		Class   string        `xml:"classname,attr"`
		File    string        `xml:"file,attr"`
		Line    int           `xml:"line,attr,omitempty"`
		Failure *junitProblem `xml:"failure"`
		Error   *junitProblem `xml:"error"`
	}
	junitProblem struct {
		Summary string      `xml:"message,attr"`
		Type    TestVerdict `xml:"type,attr"`
		Text    string      `xml:",chardata"`
	}
)

// JUnit returns the verdicts as JUnit XML, with a suite for each file.
// An undecided test is an error, since tools count one that is skipped as no fault.
func JUnit(tests []Tested) (string, error) {
	var all junitSuites
	for i, t := range tests {
		if i == 0 || t.File != tests[i-1].File {
			all.Suites = append(all.Suites, &junitSuite{Name: t.File})
		}
		file := all.Suites[len(all.Suites)-1]
		c := junitCaseOf(t)
		file.Cases = append(file.Cases, c)
		file.count(c)
		all.count(c)
	}
	text, err := xml.MarshalIndent(all, "", "  ")
	return xml.Header + string(text) + "\n", err
}

func junitCaseOf(t Tested) junitCase {
	c := junitCase{Name: t.Name, Class: t.File, File: t.File, Line: t.Line}
	summary, _, _ := strings.Cut(t.Message, "\n")
	problem := &junitProblem{Summary: strings.TrimSuffix(summary, ":"), Type: t.Verdict, Text: t.Message}
	switch t.Verdict {
	case Pass:
	case Fail:
		c.Failure = problem
	default:
		c.Error = problem
	}
	return c
}

func (n *junitCounts) count(c junitCase) {
	n.Tests++
	if c.Failure != nil {
		n.Failures++
	}
	if c.Error != nil {
		n.Errors++
	}
}
