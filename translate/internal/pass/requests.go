package pass

// A Request is the set of things that a message does to the buffer that its receiver stands for.
// A search can use it to see that two sends to one actor commute.
type Request uint8

// What a request can do.
const (
	Gives Request = 1 << iota
	Takes
	Watches
)

// namedRequests are the constructors of the type Request, in each library that has one.
var namedRequests = map[string]Request{
	"Give":   Gives,
	"Take":   Takes,
	"Try":    Takes, // one that finds no value is made again
	"Close":  Gives | Takes,
	"Watch":  Watches,
	"Forget": Watches,
}

// NamedRequests returns those of the library's requests that the output declares, as it spells them.
func (p *Pass) NamedRequests() map[string]Request {
	requests := map[string]Request{}
	for constructor, request := range namedRequests {
		if name := p.Helpers.named[constructor]; name != "" {
			requests[name] = request
		}
	}
	return requests
}
