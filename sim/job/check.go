package job

import (
	"cmp"
	"fmt"
)

// FileChecker finds faults in the airspace and capacity files of many jobs
// before any of them runs. It reads each combination of files once. The zero
// value is ready for use.
type FileChecker struct{ seen map[string]error }

// Check returns a *sim.SettingError that names the option to blame, or nil.
func (c *FileChecker) Check(spec Spec) error {
	key := fmt.Sprintf("%#v", []any{spec.Region, spec.WhatIf.Close, spec.Sectors, spec.Aircraft, spec.Wind})
	err, seen := c.seen[key]
	if !seen {
		if c.seen == nil {
			c.seen = map[string]error{}
		}
		err = spec.checkFiles()
		c.seen[key] = err
	}
	return err
}

func (s *Spec) checkFiles() error {
	if err := s.Region.check("region"); err != nil {
		return err
	}
	if err := s.WhatIf.Close.check("close"); err != nil {
		return err
	}
	return cmp.Or(s.Sectors.checkFiles(), s.Aircraft.checkFiles(), s.Wind.checkFiles())
}

func unusable(setting string, err error) error {
	if err == nil {
		return nil
	}
	return refuse(setting, "cannot be used: "+err.Error())
}
