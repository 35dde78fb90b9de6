package setting

import (
	"crypto/x509"
	"os"
)

// ReadRoots returns the system's certificates together with those in the file
// that the setting key names.
func ReadRoots(key string, file Path) (*x509.CertPool, error) {
	pem, err := os.ReadFile(string(file))
	if err != nil {
		return nil, Bad(key, "%v", err)
	}
	roots, err := x509.SystemCertPool()
	if err != nil {
		roots = x509.NewCertPool()
	}
	if !roots.AppendCertsFromPEM(pem) {
		return nil, Bad(key, "%s holds no certificate; it must be in PEM form (-----BEGIN CERTIFICATE-----)", file)
	}
	return roots, nil
}
