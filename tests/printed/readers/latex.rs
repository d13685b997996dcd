//! Rewrites LaTeX as plain text.

/// The formula, and then `name = value` for each "where" line.
pub fn as_plain_lines(text: &str) -> Result<Vec<String>, String> {
    let Some(body) = text.strip_prefix(r"\begin{aligned} &") else {
        return Ok(vec![Scanner { rest: text }.until("")?]);
    };
    let body = body.strip_suffix(r" \end{aligned}");
    let lines = body.ok_or("aligned never ends")?;
    let lines = lines.split(r" \\ &\text{where }");
    lines.map(|rest| Scanner { rest }.until("")).collect()
}

struct Scanner<'a> {
    rest: &'a str,
}

impl Scanner<'_> {
    fn take(&mut self, prefix: &str) -> bool {
        let rest = self.rest.strip_prefix(prefix);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    /// Rewrites everything up to `closing`, or to the end if that is empty.
    fn until(&mut self, closing: &str) -> Result<String, String> {
        let mut plain = String::new();
        while !(self.rest.is_empty() && closing.is_empty()) {
            if !closing.is_empty() && self.take(closing) {
                break;
            }
            plain += &self.item()?;
        }
        Ok(plain)
    }

    fn between(&mut self, opening: &str, closing: &str) -> Result<String, String> {
        if !self.take(opening) {
            return Err(format!("`{opening}` is missing before `{}`", self.rest));
        }
        self.until(closing)
    }

    fn item(&mut self) -> Result<String, String> {
        let words = [
            (r"\,", "*"),
            (r"\cdot", "*"),
            (r"\pi", "pi"),
            (r"\mathrm{i}", "I"),
        ];
        if let Some((_, plain)) = words.iter().find(|(latex, _)| self.take(latex)) {
            return Ok(plain.to_string());
        }
        let functions = ["sin", "cos", "tan", "cot", "sec", "csc"];
        if let Some(name) = functions
            .iter()
            .find(|name| self.take(&format!(r"\{name}")))
        {
            return self.call(name);
        }
        Ok(if self.take(r"\operatorname{") {
            let name = self.until("}")?;
            self.call(&name)?
        } else if self.take(r"\frac{") {
            format!("(({})/({}))", self.until("}")?, self.between("{", "}")?)
        } else if self.take(r"\sqrt{") {
            format!("sqrt({})", self.until("}")?)
        } else if self.take(r"\sqrt[") {
            let index = self.until("]")?;
            format!("(({})^(1/{index}))", self.between("{", "}")?)
        } else if self.take(r"\left(") {
            format!("({})", self.until(r"\right)")?)
        } else if self.take(r"\left|") {
            format!("abs({})", self.until(r"\right|")?)
        } else if self.take("^{") {
            format!("^({})", self.until("}")?)
        } else if self.take("{") {
            // Braces are invisible, so they must not act as brackets.
            self.until("}")?
        } else {
            let is_plain = |next: char| next.is_ascii_alphanumeric() || " +-=".contains(next);
            let rest = self.rest.strip_prefix(is_plain);
            let rest = rest.ok_or_else(|| format!("cannot read `{}`", self.rest))?;
            std::mem::replace(&mut self.rest, rest)[..1].to_owned()
        })
    }

    /// What follows a function's name: perhaps an exponent, and then the argument.
    fn call(&mut self, name: &str) -> Result<String, String> {
        let exponent = if self.take("^{") {
            self.until("}")?
        } else {
            "1".into()
        };
        let argument = self.between(r"\left(", r"\right)")?;
        Ok(format!("({name}({argument})^({exponent}))"))
    }
}
