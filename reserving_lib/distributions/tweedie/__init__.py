"""The Tweedie distributions of chapter 16, and the lines of business that share a common shock.

Start with `formulas`. Then read `distribution` for `rl.Tweedie`, `shock` for
`rl.MultivariateTweedie`, and `draws`. The numerical work is in `density`, `tails` and `joint`.
"""
