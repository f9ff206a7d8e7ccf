// Package ward is the model of a nurses' roster, which the roster example and the service share.
package ward

import (
	"fmt"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// The shifts are 0 for a day off, 1 for early, 2 for late and 3 for the night.
const off, early, night = 0, 1, 3

// A Ward needs a roster. Nurses and days count from 0.
type Ward struct {
	Nurses, Days int
	Cover        [3]int // How many nurses the early, the late and the night shift need.
	Wishes       []Wish
}

// A Wish is for one shift, and costs its weight if it is not granted.
type Wish struct{ Nurse, Day, Shift, Weight int }

// Check reports a wish that cannot be posted.
func (w Ward) Check() error {
	for _, wish := range w.Wishes {
		if min(wish.Nurse, wish.Day, wish.Shift, wish.Weight) < 0 || wish.Nurse >= w.Nurses || wish.Day >= w.Days || wish.Shift > night {
			return fmt.Errorf("the wish %+v does not fit the ward", wish)
		}
	}
	return nil
}

// Post returns each nurse's shift on each day.
func (w Ward) Post(store *fd.Store) fd.Matrix {
	shifts := store.Matrix("shift", w.Nurses, w.Days, off, night)
	for day := range w.Days {
		for i, needed := range w.Cover {
			store.Post(constraint.Named(fmt.Sprint("cover on day ", day), constraint.Count(early+i, shifts.Column(day), constraint.Equal, needed)))
		}
	}
	for nurse, row := range shifts {
		for day := 1; day < w.Days; day++ { // After a day's work comes the same shift, a later one, or a day off.
			rested := constraint.Or(constraint.Eq(row[day], off), constraint.Ge(row[day], row[day-1]))
			store.Post(constraint.Named(fmt.Sprint("rest for nurse ", nurse), rested))
		}
		for day := 7; day <= w.Days; day++ {
			store.Post(constraint.Named("two days off in any seven", constraint.Count(off, row[day-7:day], constraint.GreaterEqual, 2)))
		}
		store.Post(constraint.Named("nights on at most a third of the days", constraint.Count(night, row, constraint.LessEqual, w.Days/3)))
	}
	for _, wish := range w.Wishes {
		store.Post(constraint.Soft(fmt.Sprint("wishes of nurse ", wish.Nurse), wish.Weight, constraint.Eq(shifts[wish.Nurse][wish.Day], wish.Shift)))
	}
	return shifts
}
