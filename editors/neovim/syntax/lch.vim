" Highlighting for when the tree-sitter parser is not built.
if exists('b:current_syntax')
  finish
endif

" λ, μ and ν never start a name, so only ASCII words can be keywords.
syntax iskeyword a-z,A-Z,48-57,_,39
syntax keyword metaphorKeyword def type alias config receives let in fun rec return inl inr roll unroll
syntax keyword metaphorConditional if then else case when
syntax keyword metaphorCommunication fork give take newCh choose spawn send receive self wait
syntax keyword metaphorBoolean true false
syntax match metaphorKeyword /\k\@1<![λμν]/
" Outside a type, "mu" is a name.
syntax match metaphorKeyword /\<mu\ze\s\+\u\k*\s*\./

" These words are keywords only in the head of an arm, and there only before an operand.
let s:arm = '\%(|\@1<!|\|\<\%(choose\|receive\)\s*{\)\_s*'
let s:operand = '\ze\s*\%(when\>\)\@!\%(\k\|[(["?⟨]\|->\@!\)'
execute 'syntax match metaphorCommunication /\%(' . s:arm . '\)\@80<=\<closed\>' . s:operand . '/'
execute 'syntax match metaphorConditional /\%(' . s:arm . '\)\@80<=\<after\>' . s:operand . '/'
execute 'syntax match metaphorConditional /\%(' . s:arm . 'take\%(\s\+\k\+\s\|\>[^>→↦]*)\)\s*\)\@160<=\<as\>/'

" Elsewhere "import" is a name. A path may hold keywords.
syntax match metaphorImport /^import\ze\s\+[[:keyword:].]/ nextgroup=metaphorPath skipwhite
syntax match metaphorPath +\%(\.\./\)*[^[:space:]/(]\+\%(/[^[:space:]/(]\+\)*+ contained nextgroup=metaphorAs skipwhite
syntax match metaphorAs /\<as\>/ contained

syntax match metaphorType /\<\u\k*/
syntax match metaphorNumber /\<\d\+\>/
syntax match metaphorHole /?/
" A protocol's "?" touches what it takes, and a hole does not.
syntax match metaphorProtocol /!=\@!\|?\ze[[:keyword:]({]/
syntax match metaphorType /\%(\.\s*\)\@8<=\<end\>(\@!/
syntax match metaphorEscape /\\\([nt\\"]\|u{\x\+}\)/ contained
syntax region metaphorString start=/"/ skip=/\\./ end=/"\|$/ oneline contains=metaphorEscape
syntax match metaphorComment +//.*+ contains=@Spell

highlight default link metaphorKeyword Keyword
highlight default link metaphorImport Include
highlight default link metaphorAs Include
highlight default link metaphorPath Identifier
highlight default link metaphorConditional Conditional
highlight default link metaphorCommunication Special
highlight default link metaphorBoolean Boolean
highlight default link metaphorType Type
highlight default link metaphorNumber Number
highlight default link metaphorProtocol Operator
highlight default link metaphorHole Todo
highlight default link metaphorEscape SpecialChar
highlight default link metaphorString String
highlight default link metaphorComment Comment

let b:current_syntax = 'metaphor'
