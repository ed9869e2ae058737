package machine

import "slices"

// A line is a heap of processes, with the one that moved longest ago in front.
// A process leaves all its lines at once by changing its ticket; stale entries are dropped later.
type line []entry

type entry struct {
	*process
	stamp  int64
	ticket uint32
}

func (e entry) stale() bool { return e.ticket != e.process.ticket }

func (l *line) push(p *process) { l.pushAt(p, p.stamp) }

func (l *line) pushAt(p *process, stamp int64) {
	if len(*l) == cap(*l) && len(*l) >= 8 {
		l.sweep()
	}
	heap := append(*l, entry{})
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2].stamp > stamp; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = entry{p, stamp, p.ticket}
	*l = heap
}

// sweep drops stale entries, and leaves room enough that sweeps are rare.
func (l *line) sweep() {
	heap := slices.DeleteFunc(*l, entry.stale)
	for i := len(heap)/2 - 1; i >= 0; i-- {
		heap.sink(i, heap[i])
	}
	*l = slices.Grow(heap, len(heap))
}

// all visits the processes in no order, except that the first is first.
func (l *line) all(yield func(*process) bool) {
	if l == nil {
		return
	}
	for _, e := range *l {
		if !e.stale() && !yield(e.process) {
			return
		}
	}
}

// front returns the first process, or nil.
func (l *line) front() *process {
	for len(*l) > 0 {
		if first := (*l)[0]; !first.stale() {
			return first.process
		}
		l.dropFront()
	}
	return nil
}

// pop removes the first process from all its lines, and returns it, or nil.
func (l *line) pop() *process {
	for len(*l) > 0 {
		first := (*l)[0]
		l.dropFront()
		if !first.stale() {
			first.process.ticket++
			return first.process
		}
	}
	return nil
}

func (l *line) dropFront() {
	heap, last := *l, len(*l)-1
	if last > 0 {
		heap[:last].sink(0, heap[last])
	}
	heap[last].process = nil
	*l = heap[:last]
}

// sink puts e at i, or as far below as the order asks.
func (l line) sink(i int, e entry) {
	for {
		child := 2*i + 1
		if child+1 < len(l) && l[child+1].stamp < l[child].stamp {
			child++
		}
		if child >= len(l) || e.stamp <= l[child].stamp {
			l[i] = e
			return
		}
		l[i], i = l[child], child
	}
}
