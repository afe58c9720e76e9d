# A Rails API in the style of its scaffold, paged by api-pagination and Kaminari.

require "logger"
require "rails"
require "active_record/railtie"
require "action_controller/railtie"
require "kaminari"
require "api-pagination"
require "rack/handler/webrick"

ENV["DATABASE_URL"] = "sqlite3:todos.sqlite"

class TodoApp < Rails::Application
  config.load_defaults 6.1
  config.root = Dir.pwd
  config.api_only = true
  config.eager_load = false
  config.cache_classes = true
  config.secret_key_base = "only for tests"
  config.logger = Logger.new($stderr, level: :warn)
  config.log_level = :warn
end
TodoApp.initialize!

ActiveRecord::Base.connection.create_table(:todos) do |table|
  table.string :title
  table.boolean :done
end

class Todo < ActiveRecord::Base
  validates :title, presence: true
end

class TodosController < ActionController::API
  include Rails::Pagination
  wrap_parameters format: [:json]

  def index
    sort = params.fetch(:sort, "id")
    paginate json: Todo.order(sort.delete_prefix("-").to_sym => sort.start_with?("-") ? :desc : :asc)
  end

  def show
    render json: Todo.find(params[:id])
  end

  def create
    save Todo.new, :created
  end

  def update
    save Todo.find(params[:id]), :ok
  end

  def destroy
    Todo.find(params[:id]).destroy
  end

  private

  def save(todo, status)
    if todo.update(params.require(:todo).permit(:title, :done))
      render json: todo, status: status
    else
      render json: todo.errors, status: :unprocessable_entity
    end
  end
end

class StatesController < ActionController::API
  def show
    render json: Todo.order(:id)
  end

  def update
    Todo.delete_all
    Todo.insert_all!(JSON.parse(request.raw_post))
  end
end

TodoApp.routes.draw do
  resources :todos
  resource :state
end

Rack::Handler::WEBrick.run(TodoApp, Host: "127.0.0.1", Port: ENV.fetch("PORT"), AccessLog: [])
