// Go's encoding/xml as a contender: `go JOB LIBRARY FILE`. It answers the requests described in
// src/main.rs.
package main

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"os"
	"runtime"
	"strconv"
	"time"
)

type People struct {
	XMLName xml.Name `xml:"people"`
	People  []Person `xml:"person"`
}

type Person struct {
	ID        uint64    `xml:"id,attr"`
	Active    bool      `xml:"active,attr"`
	First     string    `xml:"name>first"`
	Last      string    `xml:"name>last"`
	Age       uint8     `xml:"age"`
	Score     float64   `xml:"score"`
	Addresses []Address `xml:"addresses>address"`
	Note      string    `xml:"note"`
}

type Address struct {
	Kind   string `xml:"type,attr"`
	Street string `xml:"street"`
	City   string `xml:"city"`
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func read(text []byte) *People {
	people := new(People)
	return must(people, xml.Unmarshal(text, people))
}

func main() {
	text := must(os.ReadFile(os.Args[3]))
	people := read(text)
	job := map[string]func(){
		"unmarshal":  func() { read(text) },
		"marshal":    func() { must(xml.Marshal(people)) },
		"round-trip": func() { must(xml.Marshal(read(text))) },
	}[os.Args[1]]

	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		if requests.Text() == "show" {
			must(os.Stdout.Write(must(xml.Marshal(people))))
			return
		}
		start := time.Now()
		for runs := must(strconv.Atoi(requests.Text())); runs > 0; runs-- {
			job()
		}
		elapsed := time.Since(start)
		runtime.GC() // Or it would run during the next contender's turn.
		fmt.Println(elapsed.Nanoseconds())
	}
}
