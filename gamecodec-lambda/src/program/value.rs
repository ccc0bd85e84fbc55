//! Rust values as trees.

use gamecodec::player::{Question, ValueSink};
use gamecodec::{Codec, GameCodec, Place};

use super::leaves;
use super::symbol::Alphabet;
use super::{Compressor, Error, ErrorKind, Format, Program, Result, Symbol, Tree};

/// Starts the names that give the tree its shape and say nothing of the value.
const SHAPE: char = '.';

/// A node with this many children goes on in a last one, since Re-Pair shares chains best.
const MOST_CHILDREN: u32 = 24;

impl Tree {
    /// The tree of a value, as its game sees it.
    ///
    /// A variant is a node with its name, over its fields. A struct of several fields is `.Name`, and a
    /// tuple `.tuple`. A list is `.list` over its length and a chain of `.cons` that ends in `.nil`.
    /// Numbers and booleans are leaves as Rust writes them, and text follows a `'`.
    ///
    /// # Errors
    /// [`Codec`](ErrorKind::Codec) if the value cannot be encoded under `limits`.
    ///
    /// ```
    /// use gamecodec::Limits;
    /// use gamecodec_lambda::program::Tree;
    ///
    /// let value = (Some(-3), vec!["hi".to_owned()]);
    /// let tree = Tree::from_value(&value, Limits::new())?;
    /// assert_eq!(tree.to_string(), "(.tuple (Some -3) (.list 1 (.cons 'hi .nil)))");
    /// assert_eq!(tree.to_value::<(Option<i32>, Vec<String>)>(Limits::new())?, value);
    /// # Ok::<(), gamecodec_lambda::program::Error>(())
    /// ```
    pub fn from_value<T: GameCodec + ?Sized>(value: &T, limits: gamecodec::Limits) -> Result<Self> {
        let mut builder = TreeBuilder::default();
        builder.open(Extent::Place, "");
        Codec::new().with_limits(limits).to_values(&value, &mut builder)?;
        builder.close_place();
        Self::new(&builder.alphabet.into_symbols(), builder.labels.into_iter().flatten().collect())
    }

    /// The value whose tree this is. Only the variants and leaves are read, in preorder.
    ///
    /// # Errors
    /// [`Codec`](ErrorKind::Codec) if they do not spell a `T` under `limits`.
    pub fn to_value<T: GameCodec>(&self, limits: gamecodec::Limits) -> Result<T> {
        let names = self.symbols().iter().map(|symbol| {
            let not_text = |_| Error::new(ErrorKind::Codec, format_args!("no value has the symbol {symbol}"));
            str::from_utf8(symbol.name()).map_err(not_text)
        });
        let names: Vec<&str> = names.collect::<Result<_>>()?;
        let leaves = self.labels().iter().map(|&label| names[label as usize]);
        Ok(leaves::replay(leaves.filter(|name| !name.starts_with(SHAPE)), limits)?)
    }
}

impl Program {
    /// Compresses the tree of a value, which [`Tree::from_value`] describes.
    ///
    /// # Errors
    /// [`Codec`](ErrorKind::Codec) if the value cannot be encoded under the default limits.
    pub fn from_value<T: GameCodec + ?Sized>(value: &T, compressor: Compressor) -> Result<Self> {
        Ok(Self::new(compressor.compress(&Tree::from_value(value, gamecodec::Limits::new())?), Format::Tree))
    }

    /// The value that the program denotes.
    ///
    /// # Errors
    /// As for [`to_tree`](Self::to_tree) and [`Tree::to_value`].
    pub fn to_value<T: GameCodec>(&self) -> Result<T> {
        self.to_tree()?.to_value(gamecodec::Limits::new())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    /// A part of the value. With one child it needs no node.
    Place,
    /// A variant, or the overflow of a node. It takes all that is left of the place around it.
    Rest,
}

/// A node whose children are still coming.
struct OpenNode {
    kind: Extent,
    name: String,
    at: usize,
    children: u32,
    is_in_list: bool,
}

#[derive(Default)]
struct TreeBuilder {
    alphabet: Alphabet,
    /// In preorder, with gaps where a node is still open or was not needed.
    labels: Vec<Option<u32>>,
    open: Vec<OpenNode>,
    /// For each place entered, whether it opened a node.
    entered: Vec<bool>,
}

impl ValueSink for TreeBuilder {
    fn enter(&mut self, place: Place) -> gamecodec::Result<()> {
        let opens = !matches!(place, Place::Variant { .. });
        if opens {
            self.open_place(place);
        }
        self.entered.push(opens);
        Ok(())
    }

    fn leave(&mut self) -> gamecodec::Result<()> {
        if self.entered.pop() == Some(true) {
            self.close_place();
        }
        Ok(())
    }

    fn number(&mut self, question: &Question, index: u128) -> gamecodec::Result<()> {
        match leaves::variant(question, index) {
            Some(name) => {
                self.add_child();
                self.open(Extent::Rest, name);
            }
            None => self.leaf(&leaves::number(question, index)),
        }
        Ok(())
    }

    fn text(&mut self, text: &str) -> gamecodec::Result<()> {
        self.leaf(&format!("'{text}"));
        Ok(())
    }

    fn bits(&mut self, bits: u64, count: u32) {
        self.leaf(&format!("#{bits:0width$b}", width = count as usize));
    }
}

impl TreeBuilder {
    fn leaf(&mut self, name: &str) {
        self.add_child();
        self.node(name, 0);
    }

    fn parent(&mut self) -> &mut OpenNode {
        self.open.last_mut().expect("the whole value is open")
    }

    fn node(&mut self, name: &str, rank: u32) {
        self.labels.push(Some(self.alphabet.number(Symbol::new(name, rank))));
    }

    fn open(&mut self, kind: Extent, name: &str) {
        self.open.push(OpenNode {
            kind,
            name: name.to_owned(),
            at: self.labels.len(),
            children: 0,
            is_in_list: false,
        });
        self.labels.push(None);
    }

    fn end_list(&mut self) {
        if std::mem::take(&mut self.parent().is_in_list) {
            self.node(".nil", 0);
        }
    }

    fn add_child(&mut self) {
        self.end_list();
        self.parent().children += 1;
        if self.parent().children == MOST_CHILDREN {
            self.open(Extent::Rest, ".more");
            self.parent().children = 1;
        }
    }

    fn open_place(&mut self, place: Place) {
        if self.parent().name.is_empty() {
            self.parent().name = match place {
                Place::Field { owner, .. } if !owner.is_empty() => format!("{SHAPE}{owner}"),
                Place::Length | Place::Element(_) => ".list".to_owned(),
                _ => String::new(),
            };
        }
        let is_element = matches!(place, Place::Element(_));
        if !(is_element && self.parent().is_in_list) {
            self.add_child();
        }
        if is_element {
            self.parent().is_in_list = true;
            self.node(".cons", 2);
        }
        self.open(Extent::Place, "");
    }

    /// Closes the innermost place, and whatever took the rest of it.
    fn close_place(&mut self) {
        loop {
            self.end_list();
            let OpenNode { kind, name, at, children, .. } = self.open.pop().expect("a place is open");
            if kind == Extent::Rest || children != 1 {
                let name = if name.is_empty() { ".tuple" } else { &name };
                self.labels[at] = Some(self.alphabet.number(Symbol::new(name, children)));
            }
            if kind == Extent::Place {
                return;
            }
        }
    }
}
