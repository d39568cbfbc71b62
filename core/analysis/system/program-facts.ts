// The facts of a COBOL source file: its programs, what they copy, and what they reach.
import type { Compilation, Inclusion, Program, Token } from '../../cobol/model/index.ts';
import { mergeEdges, nodeId, type EdgeFact, type EdgeKind, type MemberFacts, type NodeFact } from './facts.ts';
import { ownerOf, programId, usesOf } from './uses.ts';

function certain(from: string, to: string, kind: EdgeKind, { source, line }: Token): EdgeFact {
  return { from, to, kind, certainty: 'certain', file: source.path, line };
}

function outermost(inclusion: Inclusion): Inclusion {
  return inclusion.parent ? outermost(inclusion.parent) : inclusion;
}

function includer(programs: readonly Program[], inclusion: Inclusion): Program {
  const { line } = outermost(inclusion).first;
  return programs.findLast(({ first }) => !first.inclusion && first.line <= line) ?? programs[0];
}

export function programFacts(compilation: Compilation, memberName: string): MemberFacts {
  const { programs, inclusions, source } = compilation;
  const nodes: NodeFact[] = [];
  const edges: EdgeFact[] = [];
  for (const program of programs) {
    const id = programId(program);
    const { nameToken, parent } = program;
    if (ownerOf(program) === program) {
      nodes.push({ id, file: nameToken.source.path, line: nameToken.line });
      if (parent) edges.push(certain(programId(parent), id, 'contains', nameToken));
    }
    for (const name of program.inherits) edges.push(certain(id, nodeId('program', name), 'inherits', nameToken));
    for (const { statement, target, kind, certainty, detail } of usesOf(program)) {
      const edge = { ...certain(id, target, kind, statement.first), certainty };
      edges.push(Object.values(detail).some((value) => value !== undefined) ? { ...edge, detail } : edge);
    }
    for (const statement of program.statements) {
      if (statement.kind === 'entry')
        edges.push(certain(nodeId('program', statement.name), id, 'binds', statement.first));
    }
  }
  if (programs.length === 0)
    return { nodes: [{ id: nodeId('program', memberName), file: source.path, line: 1 }], edges };

  // JCL and CICS name the load module, which is called after the member and not after its PROGRAM-ID.
  const loadModule = nodeId('program', memberName);
  if (!nodes.some(({ id }) => id === loadModule)) {
    edges.push(certain(loadModule, programId(programs[0]), 'binds', programs[0].nameToken));
  }
  for (const inclusion of inclusions) {
    const { name, nameToken, parent, provenance } = inclusion;
    const id = nodeId('copybook', name);
    const edge = certain(programId(includer(programs, inclusion)), id, 'copy', nameToken);
    if (parent)
      edges.push({ ...edge, detail: { via: parent.name } }, { ...edge, from: nodeId('copybook', parent.name) });
    else edges.push(edge);
    if (provenance === 'builtin' || provenance === 'derived') {
      nodes.push({ id, file: edge.file, line: edge.line, note: provenance });
    }
  }
  return { nodes, edges: mergeEdges(edges) };
}
