// Package answer says in a few plain sentences what a run found.
// The terminal and the first screen of a page both show an Answer, so they
// cannot disagree.
package answer

import (
	"strings"
)

// Answer is what a reader wants first, and what it rests on.
type Answer struct {
	// Findings come in the order of what the user asked.
	Findings []Finding
	// Assumptions say what the figures take for granted, a sentence each.
	Assumptions []Sentence
}

// Finding answers one question.
type Finding struct {
	// Key names the finding for programs, and Topic for the reader, in at
	// most 15 characters.
	Key, Topic string
	// Figure is the one number that a page sets large, and Caption says what
	// it counts. The sentences repeat it.
	Figure, Caption string
	Tone            Tone
	Sentences       []Sentence
	// Items follow the sentences as a list, the most important first.
	Items []Sentence
}

// Tone says whether something is good or bad news; most is neither.
type Tone string

// The tones.
const (
	Good Tone = "good"
	Bad  Tone = "bad"
)

// GoodIfZero is the tone of a count of failures.
func GoodIfZero(count int) Tone {
	if count == 0 {
		return Good
	}
	return Bad
}

// Sentence is text in which some phrases stand out or lead to their evidence.
type Sentence []Phrase

// Phrase is a part of a sentence. Its text is never markup.
type Phrase struct {
	Text string
	// Strong marks a figure that answers the question.
	Strong bool
	// Link is the address of the evidence, relative to the page.
	Link string
	// Own marks the sentence's fixed words, as opposed to values put into it, which may be a user's text. Only
	// fixed words are searched for terms of the glossary, and broken across lines.
	Own bool
}

// Say makes a sentence, with the next phrase in place of each {} of the pattern.
// It panics if their numbers differ.
func Say(pattern string, phrases ...Phrase) Sentence {
	fixed := strings.Split(pattern, "{}")
	if len(fixed) != len(phrases)+1 {
		panic("answer: the phrases do not fit the pattern " + pattern)
	}
	var s Sentence
	for i, text := range fixed {
		if text != "" {
			s = append(s, Phrase{Text: text, Own: true})
		}
		if i < len(phrases) {
			s = append(s, phrases[i])
		}
	}
	return s
}

// And continues a sentence.
func (s Sentence) And(pattern string, phrases ...Phrase) Sentence {
	return append(s[:len(s):len(s)], Say(pattern, phrases...)...)
}

// Plain is a phrase that does not stand out.
func Plain(text string) Phrase { return Phrase{Text: text} }

// Strong is a phrase that stands out.
func Strong(text string) Phrase { return Phrase{Text: text, Strong: true} }

// To makes the phrase lead to an address.
func (p Phrase) To(link string) Phrase {
	p.Link = link
	return p
}

func (s Sentence) String() string {
	var text strings.Builder
	for _, p := range s {
		text.WriteString(p.Text)
	}
	return text.String()
}

// Add appends a sentence to the finding.
func (f *Finding) Add(s Sentence) { f.Sentences = append(f.Sentences, s) }

// Assume appends an assumption.
func (a *Answer) Assume(pattern string, phrases ...Phrase) {
	a.Assumptions = append(a.Assumptions, Say(pattern, phrases...))
}
