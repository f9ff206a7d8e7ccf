package learning

// An Activity ranks items, numbered from 0, by how often they were bumped of late. It is the VSIDS rule of Moskewicz
// and others, "Chaff" (DAC 2001), in the form of Eén and Sörensson, "An extensible SAT-solver" (SAT 2003).
// The zero Activity is empty.
type Activity struct {
	items     []item
	heap      []entry
	increment float64
}

type item struct {
	score float64 // 0 for one that was never bumped, which stays out of the heap.
	place int32   // In the heap, from 1.
}

type entry struct {
	score float64
	item  int32
}

// Add makes room for one more item.
func (a *Activity) Add() {
	a.items = append(a.items, item{})
	if a.increment == 0 {
		a.increment, a.heap = 1, make([]entry, 1)
	}
}

// Bump raises an item's score.
func (a *Activity) Bump(i int32) {
	it := &a.items[i]
	it.score += a.increment
	if it.place != 0 {
		a.rise(it.place, entry{it.score, i})
	}
}

// Decay makes all bumps so far count for less, by a factor below 1.
func (a *Activity) Decay(factor float64) {
	const ceiling = 1e100
	if a.increment /= factor; a.increment < ceiling {
		return
	}
	a.increment /= ceiling
	for i := range a.items {
		if it := &a.items[i]; it.score > 0 {
			it.score = max(it.score/ceiling, 1/ceiling) // Denormal numbers are slow.
			a.heap[it.place].score = it.score
		}
	}
}

// Offer makes an item a candidate for Top, unless it was never bumped.
func (a *Activity) Offer(i int32) {
	if it := &a.items[i]; it.place == 0 && it.score > 0 {
		a.insert(i)
	}
}

func (a *Activity) insert(i int32) {
	a.heap = append(a.heap, entry{})
	a.rise(int32(len(a.heap)-1), entry{a.items[i].score, i})
}

// Top returns the candidate with the highest score, if there is any.
func (a *Activity) Top() (i int32, found bool) {
	if len(a.heap) <= 1 {
		return 0, false
	}
	return a.heap[1].item, true
}

// Withdraw makes an item no candidate, until it is offered again.
func (a *Activity) Withdraw(i int32) {
	place, last := a.items[i].place, int32(len(a.heap)-1)
	if place == 0 {
		return
	}
	moved := a.heap[last]
	a.heap, a.items[i].place = a.heap[:last], 0
	if place == last {
		return
	}
	for child := 2 * place; child < last; place, child = child, 2*child {
		if child+1 < last && a.heap[child+1].score > a.heap[child].score {
			child++
		}
		if a.heap[child].score <= moved.score {
			break
		}
		a.put(place, a.heap[child])
	}
	a.rise(place, moved)
}

// Forget withdraws an item and clears its score.
func (a *Activity) Forget(i int32) {
	a.Withdraw(i)
	a.items[i].score = 0
}

func (a *Activity) rise(place int32, e entry) {
	for ; place > 1 && a.heap[place/2].score < e.score; place /= 2 {
		a.put(place, a.heap[place/2])
	}
	a.put(place, e)
}

func (a *Activity) put(place int32, e entry) { a.heap[place], a.items[e.item].place = e, place }
