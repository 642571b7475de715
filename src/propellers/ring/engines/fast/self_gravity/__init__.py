"""The particles' pull on each other in a shear-periodic box: a mesh, and short-range pairs.

`solver` runs the stages in this order: `sorting`, `spreading`, `poisson`, `gathering` and
`pairs`. `layout` and `planes` place the mesh, and `split` divides the force between it and the
pairs. `engine` puts the result into the stepwise engine's steps.
docs/self-gravity.md explains the method.
"""
