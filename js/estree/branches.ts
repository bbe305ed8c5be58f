import { DECLARATION_KINDS, Flag, Kind, OPERATORS, PHASES, PROPERTY_KINDS } from './format.js';

export interface AstNode {
  type: string;
  start: number;
  end: number;
  [field: string]: unknown;
}

/** A child, a list of children, or null for an absent child or an empty list. */
export type Slot = AstNode | (AstNode | null)[] | null;

const ASSIGNMENTS = OPERATORS.map((operator) => (operator === '=' ? operator : `${operator}=`));

const phaseOf = (variant: number) => (variant === 0 ? null : { phase: PHASES[variant] });

/** Makes a node that has children. Fields come in Rollup's order, since walkers visit them in that order. */
export function branchOf(header: number, start: number, end: number, a: Slot, b: Slot, c: Slot, d: Slot): AstNode {
  const kind: Kind = header & 0xff;
  const variant = (header >> 8) & 0xff;
  const flags = header >> 16;
  const marked = (flags & Flag.Marked) !== 0;
  const computed = (flags & Flag.Computed) !== 0;
  const optional = (flags & Flag.Optional) !== 0;
  switch (kind) {
    case Kind.ArrayExpression:
      return { type: 'ArrayExpression', start, end, elements: a ?? [] };
    case Kind.ObjectExpression:
      return { type: 'ObjectExpression', start, end, properties: a ?? [] };
    case Kind.Property:
      return { type: 'Property', start, end, method: (flags & Flag.Method) !== 0, shorthand: (flags & Flag.Shorthand) !== 0, computed, key: b, value: c, kind: PROPERTY_KINDS[variant] };
    case Kind.SpreadElement:
      return { type: 'SpreadElement', start, end, argument: a };
    case Kind.FunctionExpression:
      return { type: 'FunctionExpression', start, end, async: (flags & Flag.Async) !== 0, generator: (flags & Flag.Generator) !== 0, id: b, params: c ?? [], body: d, expression: false };
    case Kind.ArrowFunctionExpression:
      return { type: 'ArrowFunctionExpression', start, end, async: (flags & Flag.Async) !== 0, expression: (d as AstNode).type !== 'BlockStatement', generator: false, params: c ?? [], body: d, id: null };
    case Kind.ClassExpression:
      return { type: 'ClassExpression', start, end, decorators: a ?? [], id: b, superClass: c, body: d };
    case Kind.TemplateLiteral:
      return { type: 'TemplateLiteral', start, end, quasis: a, expressions: b ?? [] };
    case Kind.TaggedTemplateExpression:
      return { type: 'TaggedTemplateExpression', start, end, tag: a, quasi: b };
    case Kind.MemberExpression:
      return { type: 'MemberExpression', start, end, computed, optional, object: a, property: b };
    case Kind.CallExpression:
      return { type: 'CallExpression', start, end, optional, callee: a, arguments: b ?? [] };
    case Kind.NewExpression:
      return { type: 'NewExpression', start, end, callee: a, arguments: b ?? [] };
    case Kind.ChainExpression:
      return { type: 'ChainExpression', start, end, expression: a };
    case Kind.ImportExpression:
      return { type: 'ImportExpression', start, end, source: c, options: d, ...phaseOf(variant) };
    case Kind.MetaProperty:
      return { type: 'MetaProperty', start, end, meta: a, property: b };
    case Kind.UnaryExpression:
      return { type: 'UnaryExpression', start, end, operator: OPERATORS[variant], argument: a, prefix: true };
    case Kind.UpdateExpression:
      return { type: 'UpdateExpression', start, end, prefix: marked, operator: OPERATORS[variant], argument: a };
    case Kind.BinaryExpression:
      return { type: 'BinaryExpression', start, end, operator: OPERATORS[variant], left: a, right: b };
    case Kind.LogicalExpression:
      return { type: 'LogicalExpression', start, end, operator: OPERATORS[variant], left: a, right: b };
    case Kind.AssignmentExpression:
      return { type: 'AssignmentExpression', start, end, operator: ASSIGNMENTS[variant], left: a, right: b };
    case Kind.ConditionalExpression:
      return { type: 'ConditionalExpression', start, end, test: a, consequent: b, alternate: c };
    case Kind.SequenceExpression:
      return { type: 'SequenceExpression', start, end, expressions: b };
    case Kind.AwaitExpression:
      return { type: 'AwaitExpression', start, end, argument: a };
    case Kind.YieldExpression:
      return { type: 'YieldExpression', start, end, delegate: marked, argument: a };
    case Kind.ArrayPattern:
      return { type: 'ArrayPattern', start, end, elements: a ?? [] };
    case Kind.ObjectPattern:
      return { type: 'ObjectPattern', start, end, properties: a ?? [] };
    case Kind.AssignmentPattern:
      return { type: 'AssignmentPattern', start, end, left: a, right: b };
    case Kind.RestElement:
      return { type: 'RestElement', start, end, argument: a };
    case Kind.ClassBody:
      return { type: 'ClassBody', start, end, body: a ?? [] };
    case Kind.MethodDefinition:
      return { type: 'MethodDefinition', start, end, static: (flags & Flag.Static) !== 0, computed, decorators: a ?? [], key: b, value: c, kind: PROPERTY_KINDS[variant] };
    case Kind.PropertyDefinition:
      return { type: marked ? 'AccessorProperty' : 'PropertyDefinition', start, end, static: (flags & Flag.Static) !== 0, computed, decorators: a ?? [], key: b, value: c };
    case Kind.StaticBlock:
      return { type: 'StaticBlock', start, end, body: b ?? [] };
    case Kind.Decorator:
      return { type: 'Decorator', start, end, expression: a };
    case Kind.Program:
      return { type: 'Program', start, end, body: b ?? [], sourceType: 'module' };
    case Kind.BlockStatement:
      return { type: 'BlockStatement', start, end, body: b ?? [] };
    case Kind.ExpressionStatement:
      return marked
        ? { type: 'ExpressionStatement', start, end, directive: String((a as AstNode)['raw']).slice(1, -1), expression: a }
        : { type: 'ExpressionStatement', start, end, expression: a };
    case Kind.VariableDeclaration:
      return { type: 'VariableDeclaration', start, end, kind: DECLARATION_KINDS[variant], declarations: a };
    case Kind.VariableDeclarator:
      return { type: 'VariableDeclarator', start, end, id: b, init: c };
    case Kind.FunctionDeclaration:
      return { type: 'FunctionDeclaration', start, end, async: (flags & Flag.Async) !== 0, generator: (flags & Flag.Generator) !== 0, id: b, params: c ?? [], body: d, expression: false };
    case Kind.ClassDeclaration:
      return { type: 'ClassDeclaration', start, end, decorators: a ?? [], id: b, superClass: c, body: d };
    case Kind.IfStatement:
      return { type: 'IfStatement', start, end, test: a, consequent: b, alternate: c };
    case Kind.ForStatement:
      return { type: 'ForStatement', start, end, init: a, test: b, update: c, body: d };
    case Kind.ForInStatement:
      return { type: 'ForInStatement', start, end, left: a, right: b, body: d };
    case Kind.ForOfStatement:
      return { type: 'ForOfStatement', start, end, await: marked, left: a, right: b, body: d };
    case Kind.WhileStatement:
      return { type: 'WhileStatement', start, end, test: a, body: d };
    case Kind.DoWhileStatement:
      return { type: 'DoWhileStatement', start, end, body: a, test: b };
    case Kind.SwitchStatement:
      return { type: 'SwitchStatement', start, end, discriminant: a, cases: b ?? [] };
    case Kind.SwitchCase:
      return { type: 'SwitchCase', start, end, test: a, consequent: b ?? [] };
    case Kind.TryStatement:
      return { type: 'TryStatement', start, end, block: a, handler: b, finalizer: c };
    case Kind.CatchClause:
      return { type: 'CatchClause', start, end, param: a, body: d };
    case Kind.LabeledStatement:
      return { type: 'LabeledStatement', start, end, label: a, body: d };
    case Kind.BreakStatement:
      return { type: 'BreakStatement', start, end, label: a };
    case Kind.ContinueStatement:
      return { type: 'ContinueStatement', start, end, label: a };
    case Kind.ReturnStatement:
      return { type: 'ReturnStatement', start, end, argument: a };
    case Kind.ThrowStatement:
      return { type: 'ThrowStatement', start, end, argument: a };
    case Kind.WithStatement:
      return { type: 'WithStatement', start, end, object: a, body: d };
    case Kind.ImportDeclaration:
      return { type: 'ImportDeclaration', start, end, specifiers: b ?? [], source: c, attributes: d ?? [], ...phaseOf(variant) };
    case Kind.ImportSpecifier:
      return { type: 'ImportSpecifier', start, end, imported: a, local: b };
    case Kind.ImportDefaultSpecifier:
      return { type: 'ImportDefaultSpecifier', start, end, local: b };
    case Kind.ImportNamespaceSpecifier:
      return { type: 'ImportNamespaceSpecifier', start, end, local: b };
    case Kind.ImportAttribute:
      return { type: 'ImportAttribute', start, end, key: b, value: c };
    case Kind.ExportNamedDeclaration:
      return { type: 'ExportNamedDeclaration', start, end, specifiers: b ?? [], source: c, attributes: d ?? [], declaration: a };
    case Kind.ExportSpecifier:
      return { type: 'ExportSpecifier', start, end, local: a, exported: b };
    case Kind.ExportDefaultDeclaration:
      return { type: 'ExportDefaultDeclaration', start, end, declaration: a };
    case Kind.ExportAllDeclaration:
      return { type: 'ExportAllDeclaration', start, end, exported: b, source: c, attributes: d ?? [] };
    case Kind.JsxElement:
      return { type: 'JSXElement', start, end, openingElement: a, children: b ?? [], closingElement: c };
    case Kind.JsxFragment:
      return { type: 'JSXFragment', start, end, openingFragment: a, children: b ?? [], closingFragment: c };
    case Kind.JsxOpeningElement:
      return { type: 'JSXOpeningElement', start, end, selfClosing: marked, name: a, attributes: d ?? [] };
    case Kind.JsxClosingElement:
      return { type: 'JSXClosingElement', start, end, name: a };
    case Kind.JsxAttribute:
      return { type: 'JSXAttribute', start, end, name: a, value: c };
    case Kind.JsxSpreadAttribute:
      return { type: 'JSXSpreadAttribute', start, end, argument: a };
    case Kind.JsxExpressionContainer:
      return { type: 'JSXExpressionContainer', start, end, expression: a };
    case Kind.JsxSpreadChild:
      return { type: 'JSXSpreadChild', start, end, expression: a };
    case Kind.JsxMemberExpression:
      return { type: 'JSXMemberExpression', start, end, object: a, property: b };
    case Kind.JsxNamespacedName:
      return { type: 'JSXNamespacedName', start, end, namespace: a, name: b };
    default:
      throw new Error(`The engine sent an unknown kind of node, ${String(kind)}`);
  }
}
