<?php
// Laravel, with one collection that answers with models and one that answers with Resources.
// PHP's own web server runs this file for each request.

use Illuminate\Config\Repository;
use Illuminate\Contracts\Debug\ExceptionHandler;
use Illuminate\Database\Eloquent\Model;
use Illuminate\Database\Schema\Blueprint;
use Illuminate\Foundation\Application;
use Illuminate\Foundation\Bootstrap;
use Illuminate\Http\Request;
use Illuminate\Http\Resources\Json\JsonResource;
use Illuminate\Routing\Middleware\SubstituteBindings;
use Illuminate\Support\Facades\Route;
use Illuminate\Support\Facades\Schema;

require 'Illuminate/autoload.php';

class Todo extends Model
{
    public $timestamps = false;
    protected $fillable = ['title', 'done'];
    protected $casts = ['done' => 'boolean'];
}

class TodoController
{
    private const MESSAGES = ['required' => 'The :attribute field is required.'];

    public function index(Request $request)
    {
        $sort = $request->query('sort', 'id');
        return Todo::orderBy(ltrim($sort, '-'), str_starts_with($sort, '-') ? 'desc' : 'asc')
            ->paginate($request->query('per_page'));
    }

    public function show(Todo $todo)
    {
        return $todo;
    }

    public function store(Request $request)
    {
        $rules = ['title' => 'required|string', 'done' => 'required|boolean'];
        return Todo::create($request->validate($rules, self::MESSAGES));
    }

    public function update(Request $request, Todo $todo)
    {
        $rules = ['title' => 'sometimes|required|string', 'done' => 'boolean'];
        $todo->update($request->validate($rules, self::MESSAGES));
        return $todo;
    }

    public function destroy(Todo $todo)
    {
        $todo->delete();
        return response()->noContent();
    }
}

class TodoResourceController extends TodoController
{
    public function index(Request $request)
    {
        return JsonResource::collection(parent::index($request));
    }

    public function show(Todo $todo)
    {
        return new JsonResource($todo);
    }

    public function store(Request $request)
    {
        return new JsonResource(parent::store($request));
    }

    public function update(Request $request, Todo $todo)
    {
        return new JsonResource(parent::update($request, $todo));
    }
}

class Kernel extends Illuminate\Foundation\Http\Kernel
{
    // The others read an app's folders, which this file stands in for.
    protected $bootstrappers = [Bootstrap\RegisterFacades::class, Bootstrap\BootProviders::class];
}

$database = getcwd() . '/todos.sqlite';
touch($database);
is_dir('bootstrap/cache') || mkdir('bootstrap/cache', recursive: true);

$app = new Application(getcwd());
$app['env'] = 'production';
$app->instance('config', new Repository([
    'app' => ['locale' => 'en', 'fallback_locale' => 'en'],
    'logging' => ['default' => 'log', 'channels' => ['log' => ['driver' => 'errorlog']]],
    'view' => ['paths' => [], 'compiled' => getcwd()],
    'database' => [
        'default' => 'todos',
        'connections' => ['todos' => ['driver' => 'sqlite', 'database' => $database]],
    ],
]));
$app->singleton(ExceptionHandler::class, Illuminate\Foundation\Exceptions\Handler::class);
array_map([$app, 'register'], [
    Illuminate\Database\DatabaseServiceProvider::class,
    Illuminate\Filesystem\FilesystemServiceProvider::class,
    Illuminate\Foundation\Providers\FoundationServiceProvider::class,
    Illuminate\Pagination\PaginationServiceProvider::class,
    Illuminate\Translation\TranslationServiceProvider::class,
    Illuminate\Validation\ValidationServiceProvider::class,
    Illuminate\View\ViewServiceProvider::class,
]);

$app->booted(function () {
    if (!Schema::hasTable('todos')) {
        Schema::create('todos', function (Blueprint $table) {
            $table->id();
            $table->string('title');
            $table->boolean('done');
        });
    }
    Route::middleware(SubstituteBindings::class)->group(function () {
        Route::apiResource('models/todos', TodoController::class);
        Route::apiResource('resources/todos', TodoResourceController::class);
    });
    Route::get('state', fn () => Todo::orderBy('id')->get());
    Route::put('state', function (Request $request) {
        Todo::query()->delete();
        Todo::insert($request->json()->all());
    });
});

(new Kernel($app, $app['router']))->handle(Request::capture())->send();
