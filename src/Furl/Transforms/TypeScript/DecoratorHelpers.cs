namespace Furl.Transforms.TypeScript;

/// <summary>The module that applies legacy decorators.</summary>
internal static class DecoratorHelpers
{
    public const string Id = "\0furl:decorators.js";

    /// <summary>
    /// A list holds decorators as they stand in the source, a parameter's as <c>[position, decorator]</c>.
    /// <c>design</c> holds the metadata by key, and is recorded before any of them runs.
    /// </summary>
    public const string Code = """
        function innermostFirst(list, design) {
          var canRecord = design && typeof Reflect !== "undefined" && Reflect.metadata;
          var recorders = Object.keys(canRecord ? design : {}).map(function (key) {
            return Reflect.metadata(key, design[key]);
          });
          return list.concat(recorders).filter(Boolean).reverse();
        }

        export function decorateClass(list, original, design) {
          return innermostFirst(list, design).reduce(function (current, entry) {
            if (typeof entry === "function") return entry(current) || current;
            entry[1].call(undefined, current, undefined, entry[0]);
            return current;
          }, original);
        }

        function redefine(list, holder, key, design, property) {
          innermostFirst(list, design).forEach(function (entry) {
            if (typeof entry === "function") property = entry(holder, key, property) || property;
            else entry[1].call(undefined, holder, key, entry[0]);
          });
          if (property) Object.defineProperty(holder, key, property);
        }

        export function decorateMember(list, holder, key, design) {
          redefine(list, holder, key, design, Object.getOwnPropertyDescriptor(holder, key));
        }

        export function decorateField(list, holder, key, design) {
          redefine(list, holder, key, design);
        }

        """;
}
