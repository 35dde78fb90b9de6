package export

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"epigram/internal/index"
	"epigram/internal/series"
	"epigram/report"
)

// ReadSeries fills in Daily of the wanted regions of r from its series.csv. A
// series with no value on any day comes back as nil. After an error r is as it was.
//
// Rows are matched by their first fields as Series wrote them. So the rows of
// other regions, which can be hundreds of megabytes, are passed over unparsed.
func ReadSeries(in io.Reader, r *report.Report, want func(part, region string) bool) error {
	wanted, read := map[string]*report.Region{}, map[string]*index.Daily{}
	for i := range r.Parts {
		p := &r.Parts[i]
		for region := range p.All {
			if want(p.Title, region.Name) {
				who := string(identify(p, region))
				wanted[who], read[who] = region, &index.Daily{}
			}
		}
	}
	if row, err := readRows(in, r.Method, read); err != nil {
		return fmt.Errorf("series.csv, row %d: %w; regenerate the report", row, err)
	}
	for who, region := range wanted {
		if d := read[who]; region.DataThrough != 0 && d.Start+series.Day(d.Len) <= region.DataThrough {
			return fmt.Errorf("series.csv lacks %q on %s; regenerate the report", region.Name, region.DataThrough)
		}
	}
	for who, region := range wanted {
		region.Daily = *read[who]
	}
	return nil
}

// readRows reads the rows of the regions in read, and returns the last row's number.
func readRows(in io.Reader, m report.Method, read map[string]*index.Daily) (row int, err error) {
	rows := bufio.NewScanner(in)
	rows.Buffer(make([]byte, 1<<16), 1<<24)
	rows.Split(splitRows)
	var columns []dayColumn
	for row = 1; rows.Scan(); row++ {
		who, rest := cutFields(rows.Bytes(), 3)
		if row == 1 {
			if string(who) != "part,region,code" || !bytes.HasPrefix(rest, []byte("date,")) {
				return row, errors.New("the header does not begin with part,region,code,date")
			}
			columns = dayColumns(strings.Split(string(rest), ","), m)
		} else if d := read[string(who)]; d != nil {
			if err := readDay(d, columns, strings.Split(string(rest), ",")); err != nil {
				return row, err
			}
		}
	}
	if rows.Err() == nil && row == 1 {
		return row, errors.New("the file is empty")
	}
	return row, rows.Err()
}

// splitRows is a bufio.SplitFunc for lines that may hold quoted line breaks.
func splitRows(data []byte, atEOF bool) (int, []byte, error) {
	for end, quotes := 0, 0; ; {
		n := bytes.IndexByte(data[end:], '\n') + 1
		if n == 0 {
			break
		}
		quotes += bytes.Count(data[end:end+n], []byte{'"'})
		if end += n; quotes%2 == 0 {
			return end, bytes.TrimRight(data[:end], "\r\n"), nil
		}
	}
	if atEOF && len(data) > 0 {
		return 0, nil, errors.New("the file is cut short")
	}
	return 0, nil, nil
}

// cutFields cuts a row after its first n fields.
func cutFields(row []byte, n int) (first, rest []byte) {
	quoted := false
	for i, c := range row {
		if c == '"' {
			quoted = !quoted
		} else if c == ',' && !quoted {
			if n--; n == 0 {
				return row[:i], row[i+1:]
			}
		}
	}
	return row, nil
}

// dayColumn is a column of the file being read. Its key may be one we do not know.
type dayColumn struct {
	key    string
	values func(*index.Daily) *[]series.Value
}

func dayColumns(header []string, m report.Method) []dayColumn {
	columns := make([]dayColumn, len(header))
	for i, key := range header {
		columns[i].key = key
	}
	for _, c := range seriesColumns(m) {
		if i := slices.Index(header, c.Key); i >= 0 {
			columns[i].values = c.Series
		}
	}
	return columns
}

// readDay adds a day to d. The first field is its date.
func readDay(d *index.Daily, columns []dayColumn, fields []string) error {
	if len(fields) != len(columns) {
		return errors.New("it has not as many fields as the header")
	}
	day, err := series.ParseDay(fields[0])
	if err != nil {
		return err
	}
	if d.Len == 0 {
		d.Start = day
	}
	if due := d.Start + series.Day(d.Len); day != due {
		return fmt.Errorf("it is of %s, where %s is due", day, due)
	}
	for i, c := range columns {
		switch text := fields[i]; {
		case c.key == "risk":
			d.Risk = extend(d.Risk, d.Len, index.Risk(strings.Clone(text)))
		case c.key == "alert":
			d.Alert = extend(d.Alert, d.Len, index.Alert(strings.Clone(text)))
		case c.values != nil:
			x := math.NaN()
			if text != "" {
				if x, err = strconv.ParseFloat(text, 64); err != nil {
					return fmt.Errorf("%s is %q, not a number", c.key, text)
				}
			}
			values := c.values(d)
			*values = extend(*values, d.Len, series.Of(x))
		}
	}
	d.Len++
	return nil
}

// extend adds v to a series of n days, which stays nil until it has a value.
func extend[T comparable](values []T, n int, v T) []T {
	var undefined T
	if values == nil {
		if v == undefined {
			return nil
		}
		values = make([]T, n)
	}
	return append(values, v)
}
