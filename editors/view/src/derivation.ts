import { button, code, element, onAttention, problem, sentence } from "./dom";
import { Code, Derivation, DerivationSubject, Figure, Host, Rule } from "./protocol";

/** A typing derivation, in parts that the server makes to fit the page's width. */
export class DerivationPage {
  private readonly content = element("div", "");
  /** One character of code, to measure. */
  private readonly ruler = element("code", "ruler", "0");
  readonly element = element("div", "derivation", this.ruler, this.content);

  private readonly parts = new Map<string, HTMLElement>();
  private columns = 0;
  /** Counts requests, so that only the latest is shown. */
  private asked = 0;
  private readonly resizes = new ResizeObserver(() => {
    if (this.fittingColumns() !== this.columns) this.refresh();
  });

  constructor(
    private readonly host: Host,
    private readonly subject: DerivationSubject,
  ) {
    this.resizes.observe(this.element);
  }

  refresh(): void {
    const request = ++this.asked;
    this.columns = this.fittingColumns();
    void this.host
      .request("metaphor/derive", { range: this.subject.range, columns: this.columns })
      .then(
        (derivation) => () => this.draw(derivation as Derivation),
        (error: unknown) => () => [problem(error)],
      )
      .then((draw) => {
        if (request === this.asked) this.content.replaceChildren(...draw());
      });
  }

  close(): void {
    this.asked++;
    this.resizes.disconnect();
  }

  private fittingColumns(): number {
    const margins = 4;
    // A page that is not shown has no width.
    return Math.floor(this.element.clientWidth / this.ruler.getBoundingClientRect().width) - margins || 0;
  }

  private draw({ parts, globals }: Derivation): HTMLElement[] {
    this.parts.clear();
    for (const { name, figure, where, errors = [] } of parts) {
      const section = element(
        "section",
        "",
        parts.length > 1 ? element("h2", "", name) : undefined,
        element("div", "tree", this.figure(figure)),
        legend("where", where),
        ...errors.map((message) => sentence("problem", message)),
      );
      section.tabIndex = -1;
      this.parts.set(name, section);
    }
    return [...this.parts.values(), element("footer", "", legend("Γ has", globals))];
  }

  private figure(figure: Figure): HTMLElement {
    if ("rule" in figure) return this.rule(figure);
    return button("reference", `Go to ${figure.part}`, () => this.parts.get(figure.part)?.focus(), figure.part);
  }

  private rule({ rule, ours, fails, rows = [], conclusion, location }: Rule): HTMLElement {
    const premises = rows.map((row) => element("div", "row", ...row.map((premise) => this.figure(premise))));
    const name = element("span", ours ? "name ours" : "name", fails ? `${rule} ✗` : rule);
    name.title = ours ? "This rule is Metaphor's, not the paper's." : "This rule is the paper's.";
    const judgement = element("div", "judgement", ...conclusion.map(code));
    judgement.tabIndex = 0;
    onAttention(
      judgement,
      () => this.host.highlight(location),
      () => this.host.highlight(undefined),
    );
    return element("div", fails ? "inference fails" : "inference", element("div", "premises", ...premises), judgement, name);
  }
}

function legend(lead: string, lines: Code[]): HTMLElement | undefined {
  if (lines.length === 0) return undefined;
  return element("div", "legend", element("span", "", lead), element("div", "", ...lines.map(code)));
}
