"""Django REST framework, with one collection for each of its paginators."""

import os

import django
from django.conf import settings

settings.configure(
    SECRET_KEY="only for tests",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "todos.sqlite"}},
    REST_FRAMEWORK={"PAGE_SIZE": 10, "UNAUTHENTICATED_USER": None, "DEFAULT_AUTHENTICATION_CLASSES": []},
)
django.setup()

# These modules read the settings as they load.
from django.core.servers.basehttp import run
from django.core.wsgi import get_wsgi_application
from django.db import connection, models
from django.urls import path
from rest_framework import decorators, filters, pagination, response, routers, serializers, viewsets


class Todo(models.Model):
    id = models.AutoField(primary_key=True)
    title = models.CharField(max_length=100)
    done = models.BooleanField()

    class Meta:
        app_label = "todos"


class TodoSerializer(serializers.ModelSerializer):
    class Meta:
        model = Todo
        fields = "__all__"


class Pages(pagination.PageNumberPagination):
    page_size_query_param = "page_size"


class Cursors(pagination.CursorPagination):
    page_size_query_param = "page_size"


def todos(paginator):
    class Todos(viewsets.ModelViewSet):
        queryset = Todo.objects.all()
        serializer_class = TodoSerializer
        pagination_class = paginator
        filter_backends = [filters.OrderingFilter]
        ordering = ["id"]

    return Todos


@decorators.api_view(["GET", "PUT"])
def state(request):
    if request.method == "PUT":
        Todo.objects.all().delete()
        Todo.objects.bulk_create(Todo(**draft) for draft in request.data)
    return response.Response(list(Todo.objects.order_by("id").values()))


router = routers.SimpleRouter()
router.register("pages/todos", todos(Pages), "pages")
router.register("offsets/todos", todos(pagination.LimitOffsetPagination), "offsets")
router.register("cursors/todos", todos(Cursors), "cursors")
urlpatterns = [path("state", state), *router.urls]

with connection.schema_editor() as editor:
    editor.create_model(Todo)
run("127.0.0.1", int(os.environ["PORT"]), get_wsgi_application(), threading=True)
