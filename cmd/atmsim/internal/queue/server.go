package queue

import (
	"crypto/x509"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/nats-io/nats.go"
)

// Server says how to reach NATS.
type Server struct {
	// URL is one address, or several with commas. It may hold a user and
	// password, or a token.
	URL string
	// User and Password, or Token, serve where the URL holds none.
	User, Password, Token string
	// Credentials is a .creds file, and NKey a file with an NKey seed.
	Credentials, NKey string
	// CA is a file of the authorities to trust, and Cert and Key are the
	// client's own. Any of them makes TLS a must.
	CA, Cert, Key string
}

// Validate refuses a Server that names no host, for which the client library
// would fall back on a default. Its errors never quote the URL.
func (s Server) Validate() error {
	if (s.Cert == "") != (s.Key == "") {
		return errors.New("a client certificate needs both --nats-cert and --nats-key")
	}
	_, err := s.addresses()
	return err
}

// addresses returns the URLs without their secrets.
func (s Server) addresses() (string, error) {
	var public []string
	hasSecret := strings.Contains(s.URL, "@")
	for text := range strings.SplitSeq(s.URL, ",") {
		if text = strings.TrimSpace(text); !strings.Contains(text, "://") {
			text = "nats://" + text
		}
		// A special character can make part of a password pass for the host, which
		// would then be dialled and logged. So the @ must be where it belongs.
		u, err := url.Parse(text)
		if err != nil || u.Hostname() == "" || hasSecret && u.User == nil || strings.Contains(u.Path+u.RawQuery+u.Fragment, "@") {
			return "", errors.New("--nats wants a URL such as nats://host:4222, with special characters in a password percent-encoded; " +
				"of several URLs, all or none may hold credentials")
		}
		public = append(public, u.Scheme+"://"+u.Host)
	}
	return strings.Join(public, ","), nil
}

// advice says what to check when the server and the client do not accept each other.
func (s Server) advice(err error) string {
	_, unknown := errors.AsType[x509.UnknownAuthorityError](err)
	switch text := strings.ToLower(err.Error()); {
	case errors.Is(err, nats.ErrAuthorization) || strings.Contains(text, nats.AUTHORIZATION_ERR):
		return ": check the user and password, the token, or the file of --nats-creds or --nats-nkey"
	case unknown:
		return ": name the authority that signed the server's certificate with --nats-ca"
	// A server that refuses a client's certificate may just hang up.
	case strings.Contains(text, "remote error: tls") || s.CA != "" && !errors.Is(err, nats.ErrNoServers) && !strings.Contains(text, "x509"):
		return ": if the server wants a client certificate, give one of its authority with --nats-cert and --nats-key"
	}
	return ""
}

func (s Server) options() ([]nats.Option, error) {
	var options []nats.Option
	if s.User != "" {
		options = append(options, nats.UserInfo(s.User, s.Password))
	}
	if s.Token != "" {
		options = append(options, nats.Token(s.Token))
	}
	if s.Credentials != "" {
		options = append(options, nats.UserCredentials(s.Credentials))
	}
	if s.NKey != "" {
		option, err := nats.NkeyOptionFromSeed(s.NKey)
		if err != nil {
			return nil, fmt.Errorf("--nats-nkey: %w", err)
		}
		options = append(options, option)
	}
	if s.CA != "" {
		options = append(options, nats.RootCAs(s.CA))
	}
	if s.Cert != "" {
		options = append(options, nats.ClientCert(s.Cert, s.Key))
	}
	return options, nil
}
