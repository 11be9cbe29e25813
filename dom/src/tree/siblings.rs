//! Iterating over a run of siblings from either end.

/// The end is not looked up until it is asked for, so going forwards costs nothing extra.
#[derive(Clone)]
pub(super) struct Siblings<T, After, Before> {
    front: Option<T>,
    /// The last one that was taken from the back.
    taken: Option<T>,
    after: After,
    /// Given `None`, it finds the last sibling.
    before: Before,
}

impl<T, After: Fn(T) -> Option<T>, Before: Fn(Option<T>) -> Option<T>> Siblings<T, After, Before> {
    #[inline(always)]
    pub fn new(first: Option<T>, after: After, before: Before) -> Self {
        Self { front: first, taken: None, after, before }
    }
}

impl<T: Copy + PartialEq, After: Fn(T) -> Option<T>, Before> Iterator
    for Siblings<T, After, Before>
{
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        let next = self.front.filter(|&front| Some(front) != self.taken)?;
        self.front = (self.after)(next);
        Some(next)
    }
}

impl<T: Copy + PartialEq, After: Fn(T) -> Option<T>, Before: Fn(Option<T>) -> Option<T>>
    DoubleEndedIterator for Siblings<T, After, Before>
{
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        if self.front.is_none() || self.front == self.taken {
            return None;
        }
        self.taken = (self.before)(self.taken);
        self.taken
    }
}
