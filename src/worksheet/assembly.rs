//! Puts prose together: nests divs with Markdown's own elements, and gives attributes, titles and
//! captions to what they belong to.

use pulldown_cmark::{Event, Tag, TagEnd};

use super::attributes::{self, Attributes};
use super::items::{Element, Item, Kind, Prose, lone_picture};
use crate::diagnostic::{Diagnostic, Span};

struct Frame {
    /// Where its opening item is.
    index: usize,
    /// For a div, what closes it. Markdown closes the others.
    closer: Option<String>,
    /// Whether that has come, but inside a list that has to end first.
    is_due: bool,
}

#[derive(Default)]
pub struct Assembly {
    prose: Prose,
    open: Vec<Frame>,
    /// Where the element is that ended last, and the last table.
    ended: Option<usize>,
    table: Option<usize>,
    /// What the current paragraph gives to a table, and whether to the next one.
    caption: Option<(Element, bool)>,
    caption_above: Option<Element>,
    pub warnings: Vec<Diagnostic>,
}

fn trimmed(mut prose: Prose) -> Prose {
    prose.truncate(prose.iter().rposition(|item| !item.0.is_blank()).map_or(0, |last| last + 1));
    prose.drain(..prose.iter().take_while(|item| item.0.is_blank()).count());
    prose
}

impl Assembly {
    pub fn finish(mut self) -> (Prose, Vec<Diagnostic>) {
        self.end_divisions();
        (self.prose, self.warnings)
    }

    pub fn last_span(&self) -> Option<Span> {
        self.prose.last().map(|last| last.1)
    }

    fn warn(&mut self, message: &str, hint: impl Into<String>, span: Span) {
        self.warnings.push(Diagnostic::warning(message).hint(hint).at(span));
    }

    fn element(&mut self, index: usize) -> Option<&mut Element> {
        match self.prose.get_mut(index) {
            Some((Item::Open(element), _)) => Some(element),
            _ => None,
        }
    }

    /// The opening item of the innermost element, or of one so many levels further out.
    fn opener(&self, levels: usize) -> Option<(usize, &Item)> {
        let index = self.open.iter().rev().nth(levels)?.index;
        Some((index, &self.prose[index].0))
    }

    fn in_paragraph(&self) -> bool {
        matches!(
            self.opener(0),
            Some((_, Item::Markup(Event::Start(Tag::Paragraph | Tag::HtmlBlock))))
        )
    }

    fn in_empty_paragraph(&self) -> bool {
        let start = self.opener(0).map_or(0, |opener| opener.0 + 1);
        self.in_paragraph() && self.prose[start..].iter().all(|item| item.0.is_blank())
    }

    pub fn push(&mut self, mut item: Item, span: Span) {
        if item.closes() {
            self.end_divisions();
            self.end(item, span);
            return self.end_due();
        }
        if item.is_blank() && self.in_empty_paragraph() {
            return;
        }
        if let Item::Open(element) = &mut item
            && let Kind::Table(_) = element.kind
        {
            self.table = Some(self.prose.len());
            if let Some(caption) = self.caption_above.take() {
                (element.title, element.label) = (caption.title, caption.label);
            }
        }
        if item.opens() {
            self.open.push(Frame { index: self.prose.len(), closer: None, is_due: false });
        }
        self.prose.push((item, span));
    }

    fn end(&mut self, end: Item, span: Span) {
        let (is_paragraph, is_empty) = (self.in_paragraph(), self.in_empty_paragraph());
        let Some(Frame { index, .. }) = self.open.pop() else { return };
        if let Some((mut caption, is_above)) = self.caption.take_if(|_| is_paragraph) {
            caption.title = trimmed(self.prose.split_off(index + 1));
            self.prose.pop();
            match self.table.filter(|_| !is_above).and_then(|table| self.element(table)) {
                Some(table) => (table.title, table.label) = (caption.title, caption.label),
                None => self.caption_above = Some(caption),
            }
            return;
        }
        if is_empty {
            return self.prose.truncate(index);
        }
        while is_paragraph && self.prose.pop_if(|last| last.0.is_blank()).is_some() {}
        let kind = self.element(index).map(|element| &element.kind);
        let end = if kind.is_some() { Item::Close } else { end };
        if matches!(kind, Some(Kind::Figure | Kind::Tables)) {
            self.take_caption(index);
        } else if matches!(kind, Some(Kind::Heading(_))) && self.take_as_title(index) {
            return;
        }
        self.prose.push((end, span));
        self.ended = Some(index);
    }

    /// In Quarto, a heading that starts a theorem or a callout is its title.
    fn take_as_title(&mut self, heading: usize) -> bool {
        let Some((index, Item::Open(outer))) = self.opener(0) else { return false };
        let is_title = index + 1 == heading
            && outer.title.is_empty()
            && matches!(outer.kind, Kind::Theorem(_) | Kind::Callout(_));
        if is_title {
            let title = trimmed(self.prose.split_off(heading + 1));
            self.prose.pop();
            if let Some(outer) = self.element(index) {
                outer.title = title;
            }
        }
        is_title
    }

    /// The last paragraph of a figure or table div is its caption, unless that is all there is.
    fn take_caption(&mut self, index: usize) {
        let Some(last) = self.ended.filter(|&last| last > index + 1) else { return };
        let is_caption = match &self.prose[last..] {
            [
                (Item::Markup(Event::Start(Tag::Paragraph)), _),
                inner @ ..,
                (Item::Markup(Event::End(_)), _),
            ] => lone_picture(inner).is_none(),
            _ => false,
        };
        if is_caption {
            self.prose.pop();
            let caption = self.prose.split_off(last + 1);
            self.prose.pop();
            if let Some(element) = self.element(index) {
                element.title = caption;
            }
        }
    }

    fn end_due(&mut self) {
        while self.open.last().is_some_and(|frame| frame.is_due) {
            self.end(Item::Close, self.last_span().unwrap_or_default());
        }
    }

    /// Ends the divs that are innermost, since what holds them ends.
    fn end_divisions(&mut self) {
        let inner = self.open.iter().rev().take_while(|frame| frame.closer.is_some()).count();
        self.give_up_from(self.open.len() - inner);
        self.end_due();
    }

    fn give_up_from(&mut self, first: usize) {
        for frame in self.open[first..].iter_mut().filter(|frame| !frame.is_due) {
            let Some(closer) = &frame.closer else { continue };
            let closer =
                if closer == ":::" { closer.clone() } else { format!("\\end{{{closer}}}") };
            let warning =
                Diagnostic::warning("this is never closed").hint(format!("end it with `{closer}`"));
            self.warnings.push(warning.at(self.prose[frame.index].1));
            frame.is_due = true;
        }
    }

    /// Runs `add` between paragraphs, and says whether that was possible.
    pub fn between_paragraphs(&mut self, span: Span, add: impl FnOnce(&mut Self)) -> bool {
        let in_paragraph = self.in_paragraph();
        let holds_blocks = match self.opener(0).map(|opener| opener.1) {
            Some(Item::Markup(Event::Start(tag))) => matches!(
                tag,
                Tag::Item
                    | Tag::BlockQuote(_)
                    | Tag::FootnoteDefinition(_)
                    | Tag::DefinitionListDefinition
            ),
            Some(Item::Open(element)) => {
                !matches!(element.kind, Kind::Heading(_) | Kind::Picture(_))
            }
            _ => true,
        };
        if in_paragraph {
            let is_html =
                matches!(self.opener(0), Some((_, Item::Markup(Event::Start(Tag::HtmlBlock)))));
            let end = if is_html { TagEnd::HtmlBlock } else { TagEnd::Paragraph };
            self.end(Item::Markup(Event::End(end)), span);
        }
        if in_paragraph || holds_blocks {
            add(self);
        }
        if in_paragraph {
            self.push(Item::Markup(Event::Start(Tag::Paragraph)), span);
        }
        in_paragraph || holds_blocks
    }

    pub fn begin_division(&mut self, element: Element, closer: &str, span: Span) -> bool {
        self.between_paragraphs(span, |this| {
            this.open.push(Frame {
                index: this.prose.len(),
                closer: Some(closer.into()),
                is_due: false,
            });
            this.prose.push((Item::Open(element.into()), span));
        })
    }

    pub fn end_division(&mut self, closer: &str, span: Span) {
        let is_it = |frame: &Frame| !frame.is_due && frame.closer.as_deref() == Some(closer);
        let Some(position) = self.open.iter().rposition(is_it) else {
            return self.warn(
                "this closes nothing, and is left out",
                "remove it, or open what it closes",
                span,
            );
        };
        self.give_up_from(position + 1);
        self.open[position].is_due = true;
        self.between_paragraphs(span, Self::end_due);
    }

    /// Makes the quote that has just begun into `element`, or gives that back.
    pub fn convert_quote(&mut self, element: Element) -> Option<Element> {
        match (self.opener(0), self.opener(1)) {
            (
                Some((paragraph, _)),
                Some((quote, Item::Markup(Event::Start(Tag::BlockQuote(_))))),
            ) if paragraph == quote + 1 && self.in_empty_paragraph() => {
                self.prose[quote].0 = Item::Open(element.into());
                None
            }
            _ => Some(element),
        }
    }

    pub fn begin_caption(&mut self, is_above: bool) -> bool {
        let may = self.in_empty_paragraph();
        self.caption = may.then(|| (Element::new(Kind::Plain), is_above));
        may
    }

    /// Gives attributes to what they follow or end, and says whether there is such a thing.
    pub fn attach(&mut self, attributes: &Attributes) -> bool {
        let last = self.prose.iter().rposition(|item| !item.0.is_blank());
        let is_adjacent = last.is_some_and(|last| last + 1 == self.prose.len());
        let (ended, in_heading) =
            (self.ended, self.innermost(|kind| matches!(kind, Kind::Heading(_))));
        let follows_picture = ended
            .and_then(|ended| self.element(ended))
            .is_some_and(|element| matches!(element.kind, Kind::Picture(_)));
        let owner = match last.map(|last| &mut self.prose[last].0) {
            Some(Item::Math(math)) if math.is_display && attributes.label.is_some() => {
                math.label = attributes.label.clone();
                return true;
            }
            Some(Item::Close) if follows_picture => ended,
            Some(Item::Markup(Event::Code(_) | Event::End(TagEnd::Link))) if is_adjacent => {
                return true;
            }
            _ => in_heading,
        };
        self.give(owner, attributes)
    }

    /// Gives a label to what it stands in or just under, and says whether there is such a thing.
    pub fn label(&mut self, attributes: &Attributes) -> bool {
        let is_under_heading = self.in_empty_paragraph()
            && self
                .ended
                .and_then(|ended| self.element(ended))
                .is_some_and(|ended| matches!(ended.kind, Kind::Heading(_)));
        let owner = self.innermost(|kind| match kind {
            Kind::Theorem(_) | Kind::Figure | Kind::Tables => self.caption.is_none(),
            kind => matches!(kind, Kind::Heading(_) | Kind::Picture(_)),
        });
        let owner = owner.max(self.ended.filter(|_| is_under_heading));
        owner.and_then(|owner| self.element(owner)).is_none_or(|owner| owner.label.is_none())
            && self.give(owner, attributes)
    }

    fn innermost(&self, is_wanted: impl Fn(&Kind) -> bool) -> Option<usize> {
        let mut indices = self.open.iter().rev().map(|frame| frame.index);
        indices.find(|&index| matches!(&self.prose[index].0, Item::Open(element) if is_wanted(&element.kind)))
    }

    /// Without an owner, they go to the caption that is being read.
    fn give(&mut self, owner: Option<usize>, attributes: &Attributes) -> bool {
        let element = match owner {
            Some(owner) => self.element(owner),
            None => self.caption.as_mut().map(|caption| &mut caption.0),
        };
        let Some(element) = element else { return false };
        element.label = attributes.label.clone().or(element.label.take());
        element.is_numbered &= !attributes.has_class("unnumbered");
        if let Kind::Picture(picture) = &mut element.kind {
            let length = |key| attributes.value(&[key]).and_then(attributes::length);
            (picture.width, picture.height) = (length("width").or(picture.width), length("height"));
        }
        true
    }
}
