"""The flow of cylinder.edp in DOLFINx with MUMPS. The time it prints leaves out imports and form compilation."""
import time

import numpy as np
import ufl
from dolfinx import fem, mesh
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

world = MPI.COMM_WORLD
started = time.perf_counter()
points, cells = np.zeros((0, 2)), np.zeros((0, 3), dtype=np.int64)
if world.rank == 0:
    with open("cylinder.msh") as file:
        vertices, triangles, _ = map(int, file.readline().split())
        points = np.loadtxt(file, max_rows=vertices, usecols=(0, 1))
        cells = np.loadtxt(file, max_rows=triangles, usecols=(0, 1, 2), dtype=np.int64) - 1
domain = mesh.create_mesh(world, cells, points, ufl.Mesh(ufl.VectorElement("P", ufl.triangle, 1)))
space = fem.FunctionSpace(domain, ufl.VectorElement("P", ufl.triangle, 2) * ufl.FiniteElement("P", ufl.triangle, 1))
velocities, _ = space.sub(0).collapse()
nu, peak = 0.001, 0.3


def given(where, value):
    function = fem.Function(velocities)
    function.interpolate(lambda x: np.stack((value(x), 0 * x[0])))
    facets = mesh.locate_entities_boundary(domain, 1, where)
    return fem.dirichletbc(function, fem.locate_dofs_topological((space.sub(0), velocities), 1, facets), space.sub(0))


def on_cylinder(x):
    return np.hypot(x[0] - 0.2, x[1] - 0.2) < 0.06


conditions = [
    given(lambda x: x[0] < 1e-9, lambda x: 4 * peak * x[1] * (0.41 - x[1]) / 0.41**2),
    given(lambda x: (x[1] < 1e-9) | (x[1] > 0.41 - 1e-9) | on_cylinder(x), lambda x: 0 * x[0]),
]
state, change, weights = (fem.Function(space) for _ in range(3))
(u, p), (v, q) = ufl.split(state), ufl.TestFunctions(space)
balance = (
    nu * ufl.inner(ufl.grad(u), ufl.grad(v)) + ufl.dot(ufl.grad(u) * u, v) - p * ufl.div(v) - q * ufl.div(u)
) * ufl.dx(degree=5)
compiling = time.perf_counter()
residual, jacobian = fem.form(balance), fem.form(ufl.derivative(balance, state))
force = fem.form(ufl.action(balance, weights))
started += time.perf_counter() - compiling

matrix, forcing = petsc.create_matrix(jacobian), petsc.create_vector(residual)
solver = PETSc.KSP().create(world)
solver.setOperators(matrix)
solver.setType("preonly")
solver.getPC().setType("lu")
solver.getPC().setFactorSolverType("mumps")
for step in range(20):
    matrix.zeroEntries()
    petsc.assemble_matrix(matrix, jacobian, bcs=conditions).assemble()
    with forcing.localForm() as local:
        local.set(0)
    petsc.assemble_vector(forcing, residual)
    petsc.apply_lifting(forcing, [jacobian], [conditions], [state.vector], -1)
    forcing.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
    petsc.set_bc(forcing, conditions, state.vector, -1)
    solver.solve(forcing, change.vector)
    state.vector.axpy(-1, change.vector)
    state.x.scatter_forward()
    if change.vector.norm() < 1e-5 * state.vector.norm():
        break

petsc.set_bc(weights.vector, [given(on_cylinder, lambda x: 1 + 0 * x[0])])
weights.x.scatter_forward()
drag = -world.allreduce(fem.assemble_scalar(force))
if world.rank == 0:
    print("cd", 2 * drag / ((2 * peak / 3) ** 2 * 0.1), "seconds", time.perf_counter() - started)
