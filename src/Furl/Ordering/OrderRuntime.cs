namespace Furl.Ordering;

/// <summary>The code that runs waiting modules. Each is described as <c>{ needs, run, awaits }</c>.</summary>
internal static class OrderRuntime
{
    public const string Id = "\0furl/execution-order";
    public const string Run = "runModules";

    /// <summary>Depth first and once each; a module that threw throws the same again.</summary>
    public const string Synchronous = """
        export function runModules(modules) {
        	for (const module of modules) {
        		if (module.failure) throw module.failure.error;
        		if (module.started) continue;
        		module.started = true;
        		try {
        			runModules(module.needs());
        			module.run();
        		} catch (error) {
        			module.failure = { error };
        			throw error;
        		}
        	}
        }
        """;

    /// <summary>
    /// The language's rules for top-level await: a module waits for its own dependencies alone, a cycle counts as its
    /// first module, and modules that become ready together run in the order in which they began to wait.
    /// </summary>
    public const string WithAwait = """
        let moduleClock = 0;
        export function runModules(modules) {
        	return new Promise((resolve, reject) => {
        		const stack = [];
        		try {
        			visitModule({ needs: () => modules, run: resolve, reject }, stack);
        		} catch (error) {
        			for (const module of stack) module.failure = { error };
        			throw error;
        		}
        	});
        }
        function visitModule(module, stack) {
        	if (module.failure) throw module.failure.error;
        	if (module.index) return;
        	module.index = module.lowest = ++moduleClock;
        	module.blockers = 0;
        	module.waiters = [];
        	stack.push(module);
        	for (let needed of module.needs()) {
        		visitModule(needed, stack);
        		if (!needed.cycle) module.lowest = Math.min(module.lowest, needed.lowest);
        		else if ((needed = needed.cycle).failure) throw needed.failure.error;
        		if (needed.waitingSince) {
        			module.blockers++;
        			needed.waiters.push(module);
        		}
        	}
        	if (module.blockers || module.awaits) module.waitingSince = ++moduleClock;
        	if (!module.blockers) startModule(module);
        	if (module.lowest === module.index) while (!module.cycle) stack.pop().cycle = module;
        }
        function startModule(module) {
        	if (module.awaits) module.run().then(() => finishModule(module), error => failModule(module, error));
        	else module.run();
        }
        function finishModule(module) {
        	module.waitingSince = 0;
        	const ready = [module];
        	for (const finished of ready) {
        		if (finished !== module && finished.awaits) continue;
        		for (const waiter of finished.waiters) if (!--waiter.blockers) ready.push(waiter);
        	}
        	for (const waiter of ready.slice(1).sort((a, b) => a.waitingSince - b.waitingSince)) {
        		if (waiter.failure) continue;
        		try {
        			startModule(waiter);
        			if (!waiter.awaits) waiter.waitingSince = 0;
        		} catch (error) {
        			failModule(waiter, error);
        		}
        	}
        }
        function failModule(module, error) {
        	if (module.failure) return;
        	module.failure = { error };
        	for (const waiter of module.waiters) failModule(waiter, error);
        	if (module.reject) module.reject(error);
        }
        """;
}
