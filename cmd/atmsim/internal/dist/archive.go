package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"path"

	"atmsim/internal/version"
)

// archive packs files under one folder: as a zip for Windows, and a tar.gz for the others.
func (r release) archive(p platform, files []file) (file, error) {
	name := fmt.Sprintf("atmsim_%s_%s_%s", version.Release, p.os, p.arch)
	if p.os == "windows" {
		data, err := r.zip(name, sorted(files))
		return file{path: name + ".zip", data: data}, err
	}
	data, err := r.tar(name, sorted(files))
	if err != nil {
		return file{}, err
	}
	data, err = gzipped(data)
	return file{path: name + ".tar.gz", data: data}, err
}

func (r release) tar(folder string, files []file) ([]byte, error) {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for _, f := range files {
		header := tar.Header{Name: folder + "/" + f.path, Size: int64(len(f.data)), Mode: int64(f.mode()), ModTime: r.time}
		if err := w.WriteHeader(&header); err != nil {
			return nil, err
		}
		if _, err := w.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return out.Bytes(), err
}

func (r release) zip(folder string, files []file) ([]byte, error) {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range files {
		header := zip.FileHeader{Name: path.Join(folder, f.path), Method: zip.Deflate, Modified: r.time}
		header.SetMode(f.mode())
		member, err := w.CreateHeader(&header)
		if err != nil {
			return nil, err
		}
		if _, err := member.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return out.Bytes(), err
}

func gzipped(data []byte) ([]byte, error) {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := w.Write(data)
	err = errors.Join(err, w.Close())
	return out.Bytes(), err
}
