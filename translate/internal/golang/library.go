package golang

// A native is the Go that stands for one of the standard library's defs, in place of its translation.
type native struct {
	// call has a § for each argument, and a ‹› where type arguments go. A @ is the Go type of the result, without its *.
	// Its other names are those of helpers, packages and methods.
	call string
	// unitCall is used instead if all the def's type variables stand for (). It has no result, and nor have its callbacks.
	unitCall string
	traits   trait
}

type trait uint16

const (
	selects     trait = 1 << iota // it gives the same part of its argument each time, and does nothing else
	waits                         // it may block, or start a goroutine
	panics                        // whatever the program is like
	compares                      // values of its first type variable
	setsAlarm                     // the clock may later act on its behalf
	locks                         // its argument, for writing
	unlocks                       // likewise
	readLocks                     // its argument, for reading
	readUnlocks                   // likewise
	lendsLock                     // something else may then unlock its argument
)

// A nativeType is the Go that stands for one of the library's types, which a program then cannot look into.
type nativeType struct {
	variable string // a name for one that holds it
	plain    string
	checked  string // for a lock that may be unlocked when it is not held
}

// A nativeModule has the Go for a module. If it has types, it must have each public def that uses them.
type nativeModule struct {
	defs     map[string]native
	types    map[string]nativeType
	packages []string // that its calls name, so no variable may hide them
}

var library = map[string]nativeModule{
	"std/sync": {
		packages: []string{"sync"},
		types: map[string]nativeType{
			"Mutex":     {variable: "mu", plain: "*sync.Mutex", checked: "*CheckedMutex"},
			"RWMutex":   {variable: "mu", plain: "*sync.RWMutex", checked: "*CheckedRWMutex"},
			"Once":      {variable: "once", plain: "*sync.Once"},
			"WaitGroup": {variable: "wg", plain: "*WaitGroup"},
			"Condition": {variable: "cond", plain: "*Condition"},
			"Cell":      {variable: "cell", plain: "*Cell"},
		},
		defs: map[string]native{
			"mutex":          {call: "&@{}"},
			"lock":           {call: "§.Lock()", traits: waits | locks},
			"tryLock":        {call: "§.TryLock()"},
			"unlock":         {call: "§.Unlock()", traits: unlocks},
			"withLock":       {call: "computeWithLock‹›(§, §)", unitCall: "withLock(§, §)", traits: waits},
			"waitGroup":      {call: "&@{}"},
			"add":            {call: "§.Add(§)", traits: panics},
			"done":           {call: "§.Done()", traits: panics},
			"await":          {call: "§.Wait()", traits: waits | panics},
			"rwMutex":        {call: "&@{}"},
			"readLock":       {call: "§.RLock()", traits: waits | readLocks},
			"readUnlock":     {call: "§.RUnlock()", traits: readUnlocks},
			"writeLock":      {call: "§.Lock()", traits: waits | locks},
			"writeUnlock":    {call: "§.Unlock()", traits: unlocks},
			"withReadLock":   {call: "computeWithLock‹›(§.RLocker(), §)", unitCall: "withLock(§.RLocker(), §)", traits: waits},
			"withWriteLock":  {call: "computeWithLock‹›(§, §)", unitCall: "withLock(§, §)", traits: waits},
			"finally":        {call: "computeFinally‹›(§, §)", unitCall: "finally(§, §)"},
			"once":           {call: "&@{}"},
			"doOnce":         {call: "§.Do(§)", traits: waits},
			"condition":      {call: "newCondition(§)", traits: lendsLock},
			"readCondition":  {call: "newCondition(§.RLocker())", traits: lendsLock},
			"writeCondition": {call: "newCondition(§)", traits: lendsLock},
			"awaitSignal":    {call: "§.Wait()", traits: waits | panics},
			"signal":         {call: "§.Signal()"},
			"broadcast":      {call: "§.Broadcast()"},
			"cell":           {call: "newCell‹›(§)"},
			"get":            {call: "§.Get()"},
			"set":            {call: "§.Set(§)"},
			"swap":           {call: "§.Swap(§)"},
			"compareAndSwap": {call: "§.CompareAndSwap(§, §)", traits: compares},
			"update":         {call: "§.Update(§)", traits: waits},
		},
	},
	"std/context": {
		packages: []string{"context"},
		types:    map[string]nativeType{"Context": {variable: "ctx", plain: "context.Context"}},
		defs: map[string]native{
			"background":  {call: "context.Background()"},
			"withCancel":  {call: "withCancel(§)"},
			"withTimeout": {call: "withTimeout(§, §)", traits: waits | setsAlarm},
			"cancel":      {call: "cancel(§)"},
			"done":        {call: "§.Done()", traits: selects},
			"err":         {call: "whyEnded(§)"},
		},
	},
	"std/time": {
		types: map[string]nativeType{"Timer": {variable: "timer", plain: "*Timer"}},
		defs: map[string]native{
			"timer":     {call: "newTimer(§)", traits: waits | setsAlarm},
			"afterFunc": {call: "afterFunc(§, §)", traits: waits | setsAlarm},
			"ticker":    {call: "newTicker(§)", traits: waits | setsAlarm | panics},
			"channel":   {call: "§.C", traits: selects},
			"stop":      {call: "§.Stop()"},
			"tryStop":   {call: "§.Stop()"},
			"reset":     {call: "§.Reset(§)", traits: waits | setsAlarm | panics},
			"after":     {call: "newTimer(§).C", traits: waits | setsAlarm},
		},
	},
	"std/dict": {
		types: map[string]nativeType{"Dict": {variable: "table", plain: "Dict"}},
		defs: map[string]native{
			"empty":  {call: "@{}"},
			"put":    {call: "§.Put(§, §)", traits: compares},
			"get":    {call: "§.Get(§)", traits: compares},
			"remove": {call: "§.Remove(§)", traits: compares},
			"keys":   {call: "§.Keys()"},
			"values": {call: "§.Values()"},
			"toList": {call: "§.Entries()"},
		},
	},
	// sortWith is translated, since a program can see the order in which it compares.
	"std/list": {
		defs: map[string]native{
			"length":  {call: "length‹›(§)"},
			"fold":    {call: "fold‹›(§, §, §)"},
			"map":     {call: "mapList‹›(§, §)"},
			"each":    {call: "each‹›(§, §)"},
			"times":   {call: "repeat(§, §)"},
			"filter":  {call: "filter‹›(§, §)"},
			"range":   {call: "numbers(§, §)"},
			"reverse": {call: "reverse‹›(§)"},
			"concat":  {call: "flatten‹›(§)"},
			"sum":     {call: "total(§)", traits: panics},
			"at":      {call: "itemAt‹›(§, §)"},
			"member":  {call: "member‹›(§, §)", traits: compares},
			"find":    {call: "find‹›(§, §)"},
			"any":     {call: "anyOf‹›(§, §)"},
			"all":     {call: "allOf‹›(§, §)"},
			"zip":     {call: "zip‹›(§, §)"},
			"sortBy":  {call: "sortBy‹›(§, §)"},
		},
	},
}
