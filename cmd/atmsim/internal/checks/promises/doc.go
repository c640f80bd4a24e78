// Package promises holds the program to what its releases gave to users.
//
// For each release, testdata has two files, which are never edited:
//
//   - api-VERSION.zip is the exported Go API, as apidiff stores it. "make api"
//     compares the public packages with it.
//   - names-VERSION.txt lists the commands, the flags and their defaults, the
//     keys of a study, and the files, JSON keys, CSV columns and metrics that the
//     commands write, less those of earlier releases. The test here finds the
//     names by running the program, and fails if one is gone.
//
// "make promises" records both for the release that the tree is.
package promises
