//go:build unix

package systemtest

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nkeys"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/internal/testenv"
)

const secret = "s3cr3t-word"

// access is how a client gets in: what goes before the URL's host, and the rest.
type access struct {
	user       string
	flags, env []string
	// told is what a client that is refused must be told.
	told string
}

func TestAccess(t *testing.T) {
	t.Parallel()
	password := fmt.Sprintf(`authorization {user: ops, password: %q}`, secret)
	for name, setUp := range map[string]func(*testing.T) (config string, right, wrong access){
		"password in the URL": func(*testing.T) (string, access, access) {
			return password, access{user: "ops:" + secret + "@"}, access{user: "ops:not-" + secret + "@"}
		},
		"password in the environment": func(*testing.T) (string, access, access) {
			return password, access{env: []string{"NATS_USER=ops", "NATS_PASSWORD=" + secret}}, access{}
		},
		"token": func(*testing.T) (string, access, access) {
			return fmt.Sprintf(`authorization {token: %q}`, secret), access{env: []string{"NATS_TOKEN=" + secret}}, access{user: "not-" + secret + "@"}
		},
		"wrong password in the environment": func(*testing.T) (string, access, access) {
			return password, access{user: "ops:" + secret + "@"}, access{env: []string{"NATS_USER=ops", "NATS_PASSWORD=not-" + secret}, told: "check the user and password"}
		},
		"nkey": nkeyAccess, "credentials": credentialsAccess,
		"private authority": authorityAccess, "client certificate": certificateAccess, "no client certificate": certificateNeeded,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			config, right, wrong := setUp(t)
			server := natstest.Start(t, config)
			launch := func(a access, args ...string) *natstest.Process {
				cmd := command(t, program(t), append(append(args, "--nats", "nats://"+a.user+server.Address), a.flags...)...)
				cmd.Env = append(cmd.Env, a.env...)
				return natstest.Launch(t, cmd)
			}
			worker, stranger := launch(right, "worker"), launch(wrong, "worker")
			submitter := launch(right, batchArgs(filepath.Join(days(t), "d0.csv"), t.TempDir(), "--no-resolve")...)
			wantStatus(t, 0, submitter, "1 run")
			wantStatus(t, 1, stranger, "connecting to "+server.URL(), wrong.told)
			refused := launch(wrong, batchArgs(days(t), t.TempDir())...)
			wantStatus(t, 1, refused, "connecting to "+server.URL(), wrong.told)
			for _, p := range []*natstest.Process{worker, stranger, submitter, refused} {
				if strings.Contains(p.Output()+p.Log(), secret) {
					t.Errorf("%s gives the secret away", p.Args[1])
				}
			}
		})
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func nkeyAccess(t *testing.T) (config string, right, wrong access) {
	user := must(nkeys.CreateUser())
	as := func(user nkeys.KeyPair) access {
		return access{flags: []string{"--nats-nkey", testenv.File(t, "file", must(user.Seed()))}}
	}
	return fmt.Sprintf(`authorization {users: [{nkey: %s}]}`, must(user.PublicKey())), as(user), as(must(nkeys.CreateUser()))
}

func credentialsAccess(t *testing.T) (config string, right, wrong access) {
	operator, system, account := must(nkeys.CreateOperator()), must(nkeys.CreateAccount()), must(nkeys.CreateAccount())
	systemID, accountID := must(system.PublicKey()), must(account.PublicKey())
	claims := jwt.NewAccountClaims(accountID)
	claims.Limits.DiskStorage, claims.Limits.Streams, claims.Limits.Consumer = -1, -1, -1
	config = fmt.Sprintf("operator: %q\nsystem_account: %s\nresolver: MEMORY\nresolver_preload: {%[2]s: %q, %s: %q}",
		must(jwt.NewOperatorClaims(must(operator.PublicKey())).Encode(operator)),
		systemID, must(jwt.NewAccountClaims(systemID).Encode(operator)), accountID, must(claims.Encode(operator)))
	userOf := func(account nkeys.KeyPair) access {
		user := must(nkeys.CreateUser())
		token := must(jwt.NewUserClaims(must(user.PublicKey())).Encode(account))
		return access{flags: []string{"--nats-creds", testenv.File(t, "file", must(jwt.FormatUserConfig(token, must(user.Seed()))))}}
	}
	return config, userOf(account), userOf(must(nkeys.CreateAccount()))
}

// authorityAccess has only the server show a certificate. The wrong client trusts another authority.
func authorityAccess(t *testing.T) (config string, right, wrong access) {
	authority := issue(t, nil)
	server := issue(t, authority)
	return fmt.Sprintf(`tls {cert_file: %q, key_file: %q, timeout: 30}`, server.certFile, server.keyFile),
		access{flags: []string{"--nats-ca", authority.certFile}}, access{flags: []string{"--nats-ca", issue(t, nil).certFile}, told: "--nats-ca"}
}

// certificateAccess has both sides show one. The wrong client's is from another authority.
func certificateAccess(t *testing.T) (config string, right, wrong access) {
	authority := issue(t, nil)
	showing := func(c *certificate) access {
		return access{flags: []string{"--nats-ca", authority.certFile, "--nats-cert", c.certFile, "--nats-key", c.keyFile}}
	}
	server := issue(t, authority)
	return fmt.Sprintf(`tls {cert_file: %q, key_file: %q, ca_file: %q, verify: true, timeout: 30}`, server.certFile, server.keyFile, authority.certFile),
		showing(issue(t, authority)), showing(issue(t, issue(t, nil)))
}

func certificateNeeded(t *testing.T) (config string, right, wrong access) {
	config, right, _ = certificateAccess(t)
	return config, right, access{flags: right.flags[:2], told: "--nats-cert"}
}

type certificate struct {
	*x509.Certificate
	key               ed25519.PrivateKey
	certFile, keyFile string
}

// issue makes a certificate for loopback or, with no authority, a new authority.
func issue(t *testing.T, authority *certificate) *certificate {
	public, private, err := ed25519.GenerateKey(nil)
	testenv.Check(t, err)
	c := &certificate{key: private, Certificate: &x509.Certificate{
		NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, BasicConstraintsValid: true,
		KeyUsage: x509.KeyUsageDigitalSignature, Subject: pkix.Name{CommonName: rand.Text()},
	}}
	if authority == nil {
		authority, c.IsCA, c.KeyUsage = c, true, x509.KeyUsageCertSign
	}
	encode := func(kind string, der []byte) string {
		return testenv.File(t, "file", pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
	}
	c.certFile = encode("CERTIFICATE", must(x509.CreateCertificate(rand.Reader, c.Certificate, authority.Certificate, public, authority.key)))
	c.keyFile = encode("PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(private)))
	return c
}
