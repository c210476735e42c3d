//! LaTeX for characters beyond ASCII, in commands that every engine and font encoding has.

use unicode_normalization::char::{decompose_canonical, decompose_compatible};

use crate::expr::greek_command;

pub enum Glyph {
    Text(String),
    Math(String),
}

/// Entries are a character followed by its LaTeX.
const TEXT: &str = r"ß\ss{} æ\ae{} Æ\AE{} œ\oe{} Œ\OE{} ø\o{} Ø\O{} ł\l{} Ł\L{} ı\i{} ȷ\j{} –-- —--- ‐- ‑\mbox{-} ‒-- ―---
    ‘{`} ’{'} “`` ”'' …\dots{} ¡\textexclamdown{} ¿\textquestiondown{} §\S{} ¶\P{} †\dag{} ‡\ddag{} •\textbullet{}
    ©\copyright{} ®\textregistered{} ™\texttrademark{} £\pounds{} €\texteuro{} ¥\textyen{} ¢\textcent{} °\textdegree{}
    ‰\textperthousand{} ½\textonehalf{} ¼\textonequarter{} ¾\textthreequarters{} ª\textordfeminine{} º\textordmasculine{}
    №\textnumero{} ´\textasciiacute{} ﬁfi ﬂfl ﬀff ﬃffi ﬄffl ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo";

/// Text commands that the encoding T1 has, but the default one lacks.
const TEXT_IN_T1: &str = r"ð\dh Ð\DH þ\th Þ\TH đ\dj Đ\DJ ŋ\ng Ŋ\NG «\guillemotleft »\guillemotright ‹\guilsinglleft
    ›\guilsinglright „\quotedblbase ‚\quotesinglbase";

const MATH: &str = r"−- ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot ∗\ast ∘\circ ∙\bullet ⋆\star ⊗\otimes ⊕\oplus ⊙\odot ⊖\ominus
    ∧\wedge ∨\vee ¬\neg ∩\cap ∪\cup ⊔\sqcup ⊓\sqcap ∖\setminus ⋊\rtimes ⋉\ltimes ≤\leq ≥\geq ⩽\leqslant ⩾\geqslant ≠\neq ≈\approx
    ≡\equiv ≢\not\equiv ≅\cong ≃\simeq ∼\sim ∝\propto ≪\ll ≫\gg ≺\prec ≻\succ ⪯\preceq ⪰\succeq ≲\lesssim ≳\gtrsim ≔:= ∈\in ∉\notin ∋\ni
    ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ⊊\subsetneq ⊄\not\subset ⊥\perp ⊤\top ∥\parallel ∣\mid ∤\nmid ⊢\vdash ⊨\models
    →\to ←\leftarrow ↔\leftrightarrow ↦\mapsto ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ↑\uparrow ↓\downarrow
    ↪\hookrightarrow ↠\twoheadrightarrow ⟶\longrightarrow ⟵\longleftarrow ⟹\Longrightarrow ⟺\Longleftrightarrow ⟼\longmapsto
    ∂\partial ∇\nabla ∞\infty ∅\emptyset ∀\forall ∃\exists ∄\nexists ∫\int ∬\iint ∭\iiint ∮\oint ∑\sum ∏\prod ∐\coprod √\surd
    ⋃\bigcup ⋂\bigcap ⨂\bigotimes ⨁\bigoplus ℓ\ell ℏ\hbar ħ\hbar ℘\wp ℜ\Re ℑ\Im ℵ\aleph ′{}' ″{}'' ‴{}''' ⋯\cdots ⋮\vdots ⋱\ddots
    ⟨\langle ⟩\rangle 〈\langle 〉\rangle ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ‖\| ∠\angle △\triangle □\square ∎\blacksquare ■\blacksquare
    ◊\lozenge ∴\therefore ✓\checkmark ♭\flat ♯\sharp ∕/ ⁄/ ⧢\mathbin{\sqcup\mkern-3.2mu\sqcup} ш\mathbin{\sqcup\mkern-3.2mu\sqcup}";

const ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{307}. \u{308}\" \u{30a}r \u{30b}H \u{30c}v \
    \u{323}d \u{327}c \u{328}k \u{331}b \u{326}textcommabelow";

fn lookup(table: &'static str, character: char) -> Option<&'static str> {
    table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(character))
}

pub fn text_accent(mark: char) -> Option<&'static str> {
    lookup(ACCENTS, mark).filter(|accent| *accent != "k")
}

pub fn math_accent(mark: char) -> Option<&'static str> {
    lookup(
        "\u{302}hat \u{303}tilde \u{304}bar \u{305}bar \u{307}dot \u{308}ddot \u{30c}check \u{20d7}vec",
        mark,
    )
}

pub fn glyph(character: char) -> Option<Glyph> {
    let space = match character {
        '\u{a0}' | '\u{2007}' => Some("~"),
        '\u{2009}' | '\u{200a}' | '\u{202f}' | '\u{2006}' => Some("\\,"),
        '\u{ad}' => Some("\\-"),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{fe0f}' => Some(""),
        _ => character.is_whitespace().then_some(" "),
    };
    let text = space.or_else(|| lookup(TEXT, character)).map(String::from);
    let text = text.or_else(|| {
        lookup(TEXT_IN_T1, character).map(|command| format!("\\UseTextSymbol{{T1}}{{{command}}}"))
    });
    let math = || {
        greek_command(character)
            .map(|name| format!("\\{name}"))
            .or_else(|| lookup(MATH, character).map(String::from))
    };
    text.map(Glyph::Text)
        .or_else(|| math().or_else(|| styled(character)).map(Glyph::Math))
        .or_else(|| accented(character).map(Glyph::Text))
}

fn accented(character: char) -> Option<String> {
    let mut parts = Vec::new();
    decompose_canonical(character, |part| parts.push(part));
    let (base, marks) = parts.split_first().filter(|(base, _)| base.is_ascii_alphabetic())?;
    let is_dotless = *base == 'i' && marks.iter().all(|&mark| mark < '\u{320}');
    // TeX puts an accent above only on a bare letter, so the marks below go on last.
    let (above, below): (Vec<char>, Vec<char>) = marks.iter().partition(|&&mark| mark < '\u{320}');
    above.iter().chain(&below).try_fold(
        if is_dotless { "\\i".into() } else { base.to_string() },
        |inner, &mark| {
            Some(match lookup(ACCENTS, mark)? {
                "k" => format!("\\UseTextAccent{{T1}}{{\\k}}{{{inner}}}"),
                accent => format!("\\{accent}{{{inner}}}"),
            })
        },
    )
}

/// Superscripts, subscripts and the mathematical alphabets.
fn styled(character: char) -> Option<String> {
    let mut plain = String::new();
    decompose_compatible(character, |part| plain.push(if part == '−' { '-' } else { part }));
    let is_capital = plain.chars().all(|c| c.is_ascii_uppercase());
    let command = match character {
        _ if !plain.is_ascii() || plain.len() != 1 => return None,
        '²'
        | '³'
        | '¹'
        | '\u{2070}'..='\u{207f}'
        | 'ᵏ'
        | 'ᵐ'
        | 'ˣ'
        | 'ʲ'
        | 'ᵀ'
        | 'ᵃ'
        | 'ᵇ'
        | 'ᵗ' => "{}^",
        '\u{2080}'..='\u{209c}' | 'ᵢ' | 'ⱼ' | 'ᵣ' => "{}_",
        'ℂ' | 'ℍ' | 'ℕ' | 'ℙ' | 'ℚ' | 'ℝ' | 'ℤ' | '\u{1d538}'..='\u{1d550}' => {
            "\\mathbb"
        }
        'ℬ' | 'ℰ' | 'ℱ' | 'ℋ' | 'ℐ' | 'ℒ' | 'ℳ' | 'ℛ' | '\u{1d49c}'..='\u{1d503}' if is_capital => {
            "\\mathcal"
        }
        '\u{1d504}'..='\u{1d537}' => "\\mathfrak",
        '\u{1d400}'..='\u{1d433}' => "\\mathbf",
        'ℎ' | '\u{1d434}'..='\u{1d467}' => "",
        _ => return None,
    };
    Some(format!("{command}{{{plain}}}"))
}
