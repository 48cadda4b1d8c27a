//! Prints a document as markup for the page. Every text is escaped here.
//!
//! A control says in its attributes what it does, and the page has one listener for all of them.

use super::{Action, Block, Cell, Content, Control, Key, Math, Part, Section};
use crate::{
    analysis::Level,
    chart::Ink,
    expr::mathml,
    message,
    text::{Language, Message, escape_markup},
};

fn quoted(text: &str) -> String {
    format!("\"{}\"", escape_markup(text).replace('"', "&quot;"))
}

pub(super) fn latex_attribute(chain: &[Math], language: Language) -> String {
    format!(" data-latex={}", quoted(&Math::chain_latex(chain, language)))
}

pub(super) fn prose(text: &str) -> String {
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 0 { escape_markup(part) } else { format!("<code>{}</code>", escape_markup(part)) }
    };
    text.split('`').enumerate().map(part).collect()
}

fn key(Key { shape, ink, label }: &Key) -> String {
    let ink = match ink {
        Ink::Series(index) => format!("ink-{index}"),
        Ink::Alert => "ink-alert".to_owned(),
        Ink::Text => "ink-text".to_owned(),
        _ => "ink-muted".to_owned(),
    };
    format!("<span class=\"series\"><i class=\"mark {shape} {ink}\"></i>{}</span>", prose(label))
}

fn attributes(action: &Action) -> String {
    match action {
        Action::Set { key, before, after, clears } => {
            format!(
                "data-set=\"{key}\" data-before={} data-after={} data-clears=\"{}\"",
                quoted(before),
                quoted(after),
                clears.join(" ")
            )
        }
        Action::Assign { before, after } => {
            format!("data-set=\"\" data-before={} data-after={}", quoted(before), quoted(after))
        }
        Action::Restate { cut, add } => {
            let places: Vec<String> = cut.iter().map(|span| format!("{} {}", span.start, span.end)).collect();
            format!("data-add={} data-cut=\"{}\"", quoted(add), places.join(" "))
        }
    }
}

pub(super) struct Printer(pub Language);

impl Printer {
    pub fn section(&self, Section { id, title, blocks }: &Section) -> Part {
        Part {
            name: (*id).to_owned(),
            content: Content::Card(title.clone()),
            parts: self.blocks(blocks),
            keys: Vec::new(),
        }
    }

    /// A button that starts one of the page's tools.
    fn tool_button(&self, tool: &str, text: &str, label: Message) -> String {
        let label = quoted(&format!("{text}: {}", self.0.say(&label)));
        format!(
            "<button type=\"button\" class=\"take\" data-tool=\"{tool}\" title={label} aria-label={label}>{text}</button>"
        )
    }

    fn formula_button(&self) -> String {
        self.tool_button("formula", "TeX", message!("take-formula"))
    }

    fn chain(&self, chain: &[Math]) -> String {
        let side = |(place, math): (usize, &Math)| {
            let mut pieces = math.pieces(self.0);
            if let Some(first) = pieces.first_mut().filter(|_| place > 0) {
                *first = mathml::row(&[mathml::infix("="), first.clone()]);
            }
            pieces.iter().map(mathml::MathMl::display).collect::<String>()
        };
        let sides: String = chain.iter().enumerate().map(side).collect();
        format!("<div class=\"chain\"{}>{sides}{}</div>", latex_attribute(chain, self.0), self.formula_button())
    }

    fn cell(&self, cell: &Cell) -> String {
        match cell {
            Cell::Text(text) | Cell::Number(text) => prose(text),
            Cell::Math(math) => {
                let opening = format!("<math{}", latex_attribute(std::slice::from_ref(math), self.0));
                math.typeset(self.0).display().replacen("<math", &opening, 1)
            }
            Cell::Chain(chain) => self.chain(chain),
            Cell::Marked(marked) => key(marked),
            Cell::Controls(controls, _) => format!("<div class=\"chips\">{}</div>", self.controls(controls)),
        }
    }

    pub fn controls(&self, controls: &[Control]) -> String {
        let control = |control: &Control| match control {
            Control::Button(label, is_on, action) => {
                let state = is_on.map(|is_on| format!(" aria-pressed=\"{is_on}\"")).unwrap_or_default();
                let spoken = if let Cell::Math(math) = label {
                    format!(" aria-label={}", quoted(&math.plain(self.0)))
                } else {
                    String::new()
                };
                format!(
                    "<button type=\"button\" class=\"chip\"{state}{spoken} {}>{}</button>",
                    attributes(action),
                    self.cell(label)
                )
            }
            Control::Menu(label, choices, chosen, action) => {
                let choice = |(value, text): &(String, String)| {
                    format!(
                        "<option value={}{}>{}</option>",
                        quoted(value),
                        if value == chosen { " selected" } else { "" },
                        escape_markup(text)
                    )
                };
                format!(
                    "<label><span>{}</span><select {}>{}</select></label>",
                    prose(label),
                    attributes(action),
                    choices.iter().map(choice).collect::<String>()
                )
            }
            Control::Field(label, text, is_number, action) => format!(
                "<label class=\"{}\"><span>{}</span><input type=\"text\" autocomplete=\"off\" autocapitalize=\"off\" spellcheck=\"false\" value={} {}></label>",
                if *is_number { "takes-number" } else { "takes-formula" },
                self.cell(label),
                quoted(text),
                attributes(action),
            ),
        };
        controls.iter().map(control).collect()
    }

    fn table(&self, head: &[Cell], rows: &[Vec<Cell>]) -> String {
        let element = |tag: &str, scope: &str, cell: &Cell| {
            let class = if matches!(cell, Cell::Number(_)) { " class=\"figure\"" } else { "" };
            let button =
                if tag == "td" && matches!(cell, Cell::Math(_)) { self.formula_button() } else { String::new() };
            format!("<{tag}{scope}{class}>{}{button}</{tag}>", self.cell(cell))
        };
        let is_blank = |cell: &Cell| matches!(cell, Cell::Text(text) if text.is_empty());
        let heading =
            |cell: &Cell| if is_blank(cell) { "<td></td>".to_owned() } else { element("th", " scope=\"col\"", cell) };
        let row = |row: &Vec<Cell>| {
            let cell = |(place, cell): (usize, &Cell)| {
                if place == 0 && !is_blank(cell) {
                    element("th", " scope=\"row\"", cell)
                } else {
                    element("td", "", cell)
                }
            };
            format!("<tr>{}</tr>", row.iter().enumerate().map(cell).collect::<String>())
        };
        let head = if head.is_empty() {
            String::new()
        } else {
            format!("<thead><tr>{}</tr></thead>", head.iter().map(heading).collect::<String>())
        };
        let is_form = head.is_empty() && rows.iter().flatten().any(|cell| matches!(cell, Cell::Controls(..)));
        let button = if is_form || rows.is_empty() {
            String::new()
        } else {
            self.tool_button("table", "CSV", message!("take-table"))
        };
        format!("<table>{head}<tbody>{}</tbody></table>{button}", rows.iter().map(row).collect::<String>())
    }

    fn blocks(&self, blocks: &[Block]) -> Vec<Part> {
        blocks.iter().map(|block| self.block(block)).collect()
    }

    fn block(&self, block: &Block) -> Part {
        let markup = |name: &str, markup: String| Part {
            name: name.to_owned(),
            content: Content::Markup(markup),
            parts: Vec::new(),
            keys: Vec::new(),
        };
        let group = |name: &str, parts: Vec<Part>| Part {
            name: name.to_owned(),
            content: Content::Group,
            parts,
            keys: Vec::new(),
        };
        match block {
            Block::Lead(text) => markup("lead", prose(text)),
            Block::Text(text) => markup("prose", prose(text)),
            Block::Hint(text) => markup("hint", prose(text)),
            Block::Notice(Level::Note, text) => markup("notice", prose(text)),
            Block::Notice(Level::Warning, text) => markup("notice warning", prose(text)),
            Block::Notice(Level::Failure, text) => markup("notice failure", prose(text)),
            Block::Heading(text) => markup("heading", format!("<h3>{}</h3>", prose(text))),
            Block::Equations(chains) => {
                markup("formulas scroll", chains.iter().map(|chain| self.chain(chain)).collect())
            }
            Block::Table(head, rows) => markup("grid scroll", self.table(head, rows)),
            Block::Working(id, title, blocks) => Part {
                name: (*id).to_owned(),
                content: Content::Fold(title.clone()),
                parts: self.blocks(blocks),
                keys: Vec::new(),
            },
            Block::Columns(columns) => {
                group("columns", columns.iter().map(|column| group("column", self.blocks(column))).collect())
            }
            Block::Controls(label, controls) => {
                let caption = if label.is_empty() {
                    String::new()
                } else {
                    format!("<span class=\"caption\">{}</span>", prose(label))
                };
                markup(
                    "choices",
                    format!(
                        "<div class=\"chips\" role=\"group\" aria-label={}>{caption}{}</div>",
                        quoted(label),
                        self.controls(controls)
                    ),
                )
            }
            Block::Progress => {
                Part { name: "progress".to_owned(), content: Content::Progress, parts: Vec::new(), keys: Vec::new() }
            }
            Block::Figure(picture) => {
                let content = Content::Chart(
                    picture.title.clone(),
                    picture.figure.clone().into(),
                    picture.plane.clone(),
                    picture.sets.clone(),
                );
                let keys = picture.keys.iter().map(Into::into).collect();
                let chart = Part { name: "picture".to_owned(), content, parts: Vec::new(), keys };
                let parts = vec![
                    markup("caption", prose(&picture.title)),
                    chart,
                    markup("key", picture.keys.iter().map(key).collect()),
                ];
                group(&format!("illustration {}", picture.id), parts)
            }
        }
    }
}
