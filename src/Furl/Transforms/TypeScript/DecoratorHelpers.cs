namespace Furl.Transforms.TypeScript;

/// <summary>The module that applies legacy decorators.</summary>
internal static class DecoratorHelpers
{
    public const string Id = "\0furl:decorators.js";

    public const string Code = """
        function applyDecorators(decorators, value, call) {
          for (var index = decorators.length - 1; index >= 0; index--) {
            if (decorators[index]) value = call(decorators[index], value) || value;
          }
          return value;
        }

        function decorateProperty(decorators, target, key, descriptor) {
          descriptor = applyDecorators(decorators, descriptor, function (decorator, current) { return decorator(target, key, current); });
          if (descriptor) Object.defineProperty(target, key, descriptor);
        }

        export function decorateClass(decorators, target) {
          return applyDecorators(decorators, target, function (decorator, current) { return decorator(current); });
        }

        export function decorateMember(decorators, target, key) {
          decorateProperty(decorators, target, key, Object.getOwnPropertyDescriptor(target, key));
        }

        export function decorateField(decorators, target, key) {
          decorateProperty(decorators, target, key, undefined);
        }

        export function decorateParameter(index, decorator) {
          return function (target, key) { decorator(target, key, index); };
        }

        export function metadata(key, value) {
          if (typeof Reflect === "object" && typeof Reflect.metadata === "function") return Reflect.metadata(key, value);
        }

        """;
}
