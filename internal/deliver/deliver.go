// Package deliver sends a finished report by mail and puts its files on drives.
// It keeps no record: the caller decides what is still due.
package deliver
